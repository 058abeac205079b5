import { type Class, type Converter, declarationOf, type EnumInfo } from '../decorators/metadata';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { BUILT_IN_SCALARS, Unfit, unfit } from './built-in-scalars';
import { type Exactness, numbersAsText, roundFractions } from './exact-json';
import { NUMBER_TEXT, numberOf } from './exact-number';
import { remember, wireText } from './wire-forms';

/** How a scalar or enum is converted. A direction is absent when its class leaves it out. */
export interface Codec {
  readonly load?: (value: unknown) => unknown;
  readonly dump?: (value: unknown) => unknown;
  /** Undoes `load`, without the checks that an input gets. */
  readonly store?: (value: unknown) => unknown;
  /** Whether `store` may not undo `load`, so that a loaded object keeps the JSON as well. */
  readonly isOneWay?: boolean;
  /** Which numbers `load` needs as they were written. */
  readonly exactness?: Exactness;
  /** Turns JSON with every number exact into what `load` takes. By default they are rounded. */
  readonly fromExact?: (value: unknown) => unknown;
  /** Whether `load` gives any string back as it is, so that a loader can spare the call. */
  readonly keepsStrings?: boolean;
}

const codecs = new WeakMap<NamedType, Codec>();

export function codecOf(registry: Registry, type: NamedType): Codec {
  let codec = codecs.get(type);
  if (!codec) {
    codec = type.kind === 'ENUM' ? enumCodec(registry, type) : scalarCodec(registry, type);
    const promised = registry.generated?.promised.get(type.name);
    if (promised) codec = checkingLoadedClass(codec, type.name, promised);
    codecs.set(type, codec);
  }
  return codec;
}

/** The sentence for a scalar whose class lacks the direction that is needed. */
export function lacks(registry: Registry, type: NamedType, direction: 'load' | 'dump'): string {
  const cls = registry.classOf(type.name).name;
  return `${type.name} cannot be ${direction}ed: the declaration of ${cls} has no "${direction}"`;
}

/**
 * Checks each loaded value against the generated types, since the compiler cannot see a decorator's
 * `load`.
 */
function checkingLoadedClass(codec: Codec, name: string, classes: readonly Class[]): Codec {
  const { load } = codec;
  if (!load) return codec;
  return {
    ...codec,
    keepsStrings: false,
    load(value): unknown {
      const loaded = load(value);
      if (classes.some(cls => Object(loaded) instanceof cls)) return loaded;
      throw new Unfit(
        `The generated types say that ${name} loads as ${classes[0]!.name}, but its class loads something else. Make it with defineScalar or defineEnum, which keep their types`,
      );
    },
  };
}

function scalarCodec(registry: Registry, type: NamedType): Codec {
  const declared = declarationOf(registry.defaults.get(type.name));
  const { exactIntegers, exactNumbers, takesExactJson, isMixed } = declared ?? {};
  const converts = declared?.load ?? declared?.dump;
  const base = converts
    ? (declared as Codec)
    : (BUILT_IN_SCALARS.get(type.name) ?? { load: same, dump: same });
  let { load, dump } = base;
  if (converts && load && dump && !base.keepsStrings) [load, dump] = keepingDigits(load, dump);
  const exactness =
    exactNumbers || takesExactJson ? 'numbers' : exactIntegers ? 'integers' : undefined;
  if (exactNumbers && load) load = after(numbersAsText, load);
  if (exactNumbers === true && dump) dump = after(dump, asBareNumbers);
  return {
    load,
    dump,
    store: converts || exactNumbers ? dump : same,
    isOneWay: isMixed,
    keepsStrings: base.keepsStrings,
    exactness,
    fromExact: exactness === 'numbers' ? same : exactness && roundFractions,
  };
}

type Convert = (value: unknown) => unknown;

function after(first: Convert, second: Convert): Convert {
  return value => second(first(value));
}

/**
 * Turns numeric strings into bare JSON numbers. Not inside objects, where they could be real
 * strings.
 */
function asBareNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asBareNumbers);
  return typeof value === 'string' && NUMBER_TEXT.test(value) ? numberOf(value) : value;
}

/**
 * Wraps a user's `Date` conversion, so that digits finer than a millisecond survive a round trip.
 */
function keepingDigits(load: Convert, dump: Convert): [Convert, Convert] {
  return [
    json => {
      const value = load(json);
      const isFiner =
        typeof json === 'string' &&
        json.length > 23 &&
        // The usual spelling, `2011-01-26T19:01:12.000Z`, needs no search.
        !(json.length === 24 && json[19] === '.' && json[23] === 'Z') &&
        value instanceof Date &&
        !wireText(value) &&
        /\.\d{3}0*[1-9]/.test(json);
      return isFiner ? remember(value, json, 'own') : value;
    },
    value => {
      const dumped = dump(value);
      const text = wireText(value, 'own');
      return text && dumped === (value as Date).toISOString() ? text : dumped;
    },
  ];
}

function enumCodec(registry: Registry, { name, definition }: NamedType): Codec {
  const values = Object.freeze(definition.enumValues?.map(value => value.name) ?? []);
  const info: EnumInfo = Object.freeze({ name, values });
  const own = declarationOf(registry.defaults.get(name));
  const base = registry.enumBase as { load?: Converter; dump?: Converter } | undefined;
  const load = own?.load ?? base?.load?.bind(base) ?? same;
  const dump = own?.dump ?? base?.dump?.bind(base) ?? same;
  return {
    // Any name loads, since the server may have added values since the schema was read.
    load: value => (typeof value === 'string' ? load(value, info) : unfit(name, value)),
    keepsStrings: load === same,
    isOneWay: own?.isMixed,
    store: dump === same && load !== same ? undefined : value => dump(value, info),
    dump(value): unknown {
      const dumped = dump(value, info);
      if (typeof dumped !== 'string') return unfit(`a value of ${name}`, dumped);
      if (values.includes(dumped)) return dumped;
      const listed = values.slice(0, 12).join(', ') + (values.length > 12 ? ', …' : '');
      throw new Unfit(`Expected a value of ${name} (${listed})`, {
        cause: didYouMean(dumped, values),
      });
    },
  };
}

function same(value: unknown): unknown {
  return value;
}
