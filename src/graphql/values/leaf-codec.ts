import { type Class, type Converter, declarationOf, type EnumInfo } from '../decorators/metadata';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { didYouMean } from '../registry/suggest';
import { BUILT_IN_SCALARS, Unfit, unfit } from './built-in-scalars';

/** How a scalar or enum is converted. A direction is absent when its class leaves it out. */
export interface Codec {
  readonly load?: (value: unknown) => unknown;
  readonly dump?: (value: unknown) => unknown;
  /** Undoes `load`, without the checks that an input gets. */
  readonly store?: (value: unknown) => unknown;
  readonly exactIntegers?: boolean;
  /** Whether `load` gives any string back as it is, so that a loader can spare the call. */
  readonly keepsStrings?: boolean;
}

const codecs = new WeakMap<NamedType, Codec>();

export function codecOf(registry: Registry, type: NamedType): Codec {
  let codec = codecs.get(type);
  if (!codec) {
    codec = type.kind === 'ENUM' ? enumCodec(registry, type) : scalarCodec(registry, type);
    const promised = registry.generated?.promised.get(type.name);
    if (promised) codec = keepingPromise(codec, type.name, promised);
    codecs.set(type, codec);
  }
  return codec;
}

/** The sentence for a scalar whose class lacks the direction that is needed. */
export function lacks(registry: Registry, type: NamedType, direction: 'load' | 'dump'): string {
  const cls = registry.classOf(type.name).name;
  return `${type.name} cannot be ${direction}ed: the @Scalar of ${cls} has no "${direction}"`;
}

/** The compiler cannot see a decorator's `load`, so what it assumed is checked on each value. */
function keepingPromise(codec: Codec, name: string, classes: readonly Class[]): Codec {
  const { load } = codec;
  if (!load) return codec;
  return {
    ...codec,
    keepsStrings: false,
    load(value): unknown {
      const loaded = load(value);
      if (classes.some(cls => loaded instanceof cls)) return loaded;
      throw new Unfit(
        `The generated types say that ${name} loads as ${classes[0]!.name}, but its class loads something else. Make it with defineScalar or defineEnum, which keep their types`,
      );
    },
  };
}

function scalarCodec(registry: Registry, type: NamedType): Codec {
  const declared = declarationOf(registry.defaults.get(type.name)) as Codec | undefined;
  if (declared?.load || declared?.dump) return { ...declared, store: declared.dump };
  const builtIn = BUILT_IN_SCALARS.get(type.name) ?? { load: same, dump: same };
  return { ...builtIn, store: same, exactIntegers: declared?.exactIntegers };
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
