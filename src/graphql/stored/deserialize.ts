import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { type Class, originOf } from '../decorators/metadata';
import type { FieldDefinition, TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nullable, printType } from '../registry/type-ref';
import { assignField, type Conversion, conversionOf } from '../results/assign-field';
import { defineData, guardFor, type Instance } from '../results/guard-class';
import { instanceMaker } from '../results/instance-maker';
import { Unfit, unfit } from '../values/built-in-scalars';
import { roundFractions, roundNumbers } from '../values/exact-json';
import { codecOf, lacks } from '../values/leaf-codec';
import { setShape, type Shape, shapeOf } from '../values/shape';
import { openStored } from './open-stored';
import { classesMatching } from './stored-class';
import {
  FORMAT,
  type StoredResult,
  type StoredShape,
  type StoredValue,
  VERSION,
} from './stored-result';

/** Options of `schema.deserialize`. */
export interface DeserializeOptions {
  /** Classes that were used as selections, if they cannot be reached from the schema's `types`. */
  readonly classes?: readonly Class[];
}

const OPTION_NAMES: OptionNames<DeserializeOptions> = { classes: true };

/** Revives what `serialize` wrote, against a schema that may have changed since. */
export function deserialize(
  registry: Registry,
  text: string,
  options: DeserializeOptions = {},
): unknown {
  warnOfUnknownOptions('deserialize', options, OPTION_NAMES);
  const { classes = [] } = options;
  const format = {
    format: FORMAT,
    version: VERSION,
    noun: 'stored result',
    writer: 'schema.serialize',
  };
  const stored = openStored(text, format) as unknown as StoredResult;
  try {
    return new Reader(registry, classes, stored).read();
  } catch (cause) {
    // A stack overflow is a RangeError, but in Firefox an InternalError.
    if (!/^(Type|Range|Internal)Error$/.test((cause as Error)?.name)) throw cause;
    throw new LoadError('The stored result is damaged.', [], { cause });
  }
}

type Load = (stored: unknown) => unknown;

/** How one field of a stored shape is revived. */
interface Reviver extends Conversion {
  readonly load: Load;
  fail(thrown: unknown, stored: unknown): never;
}

class Reader {
  readonly #instances: Instance[];
  /** Each object as a reply would have held it, which is what a `@Transform` gets as `obj`. */
  readonly #sources: Instance[] | undefined;
  readonly #revivers: Reviver[][] = [];
  readonly #transforms: (() => unknown)[] = [];

  constructor(
    readonly registry: Registry,
    readonly classes: readonly Class[],
    readonly stored: StoredResult,
  ) {
    const makers = stored.shapes.map(shape => this.#maker(shape));
    this.#instances = stored.objects.map(([shape]) => makers[shape]!());
    stored.objects.forEach(([shape], i) => {
      this.#revivers[shape] ??= this.#reviversOf(stored.shapes[shape]!, this.#instances[i]!);
    });
    const hasTransform = this.#revivers.flat().some(field => field.transform);
    this.#sources = hasTransform ? stored.objects.map(() => ({})) : undefined;
  }

  read(): unknown {
    this.#instances.forEach((instance, i) => this.#fill(instance, i));
    // In reverse, since later objects are nested deepest. Running those first keeps the stack
    // shallow.
    for (const run of this.#transforms.reverse()) run();
    return this.#root(this.stored.root);
  }

  #maker(shape: StoredShape): () => Instance {
    const { registry } = this;
    const gone = (what: string): never => {
      throw new LoadError(what + registry.sliceAdvice, [shape.type]);
    };
    const type = registry.find(shape.type) ?? gone('The schema no longer has this type.');
    const known = [...this.classes.map(originOf), ...registry.knownClasses.values()];
    const classes = shape.classes.flatMap((name, i) => {
      if (name === null) return registry.defaults.get(type.name) ?? [];
      return (
        classesMatching(known, name, shape.signatures?.[i]).find(cls =>
          registry.binding(cls).type.includes(type),
        ) ??
        gone(
          `It was stored as a ${name}. Pass that class in the option "classes". If it is there, have your minifier keep class names.`,
        )
      );
    });
    const guard = guardFor(registry, type, classes);
    // An object of a type that the schema does not know may have fields of any interface.
    const owners = type.isAbstract ? [...registry.definitions.values()] : [];
    const definitionOf = (name: string): FieldDefinition | undefined =>
      registry.field(type, name) ??
      owners.flatMap(t => (t.kind === 'INTERFACE' && t.fields) || []).find(f => f.name === name);
    const shapeWith = (pairs: StoredShape['fields']): Shape => {
      const fields = pairs.map(([key, name]) => {
        const definition =
          definitionOf(name) ?? gone(`The schema no longer has its field "${name}".`);
        return [key, { name, definition }] as const;
      });
      return { registry, type, classes, fields: new Map(fields) };
    };
    // A selected field with no stored value may have left the schema without harm.
    const selected = shape.selected?.filter(([, name]) => definitionOf(name));
    const held = new Set(shape.fields.map(([key]) => key));
    const make = instanceMaker(guard, shapeWith(selected ?? shape.fields), held);
    if (!selected) return make;
    const whole = shapeWith([...selected, ...shape.fields]);
    return () => {
      const instance = make();
      setShape(instance, whole);
      return instance;
    };
  }

  #reviversOf(shape: StoredShape, sample: Instance): Reviver[] {
    const { type, classes, fields } = shapeOf(sample)!;
    const guard = guardFor(this.registry, type, classes);
    return shape.fields.map(([key]) => {
      const { definition } = fields.get(key)!;
      return {
        ...conversionOf(this.registry, guard, key, definition),
        load: this.#loader(definition.type),
        fail(thrown, stored) {
          const cause = thrown instanceof Unfit ? thrown : redactError(thrown, stored);
          const problem = cause instanceof Unfit ? `${cause.message}.` : String(cause);
          throw new LoadError(problem, [type.name, key], { cause });
        },
      };
    });
  }

  #fill(instance: Instance, index: number): void {
    const row = this.stored.objects[index]!;
    const source = this.#sources?.[index];
    let i = 0;
    for (const field of this.#revivers[row[0]]!) {
      const { key } = field;
      const stored = row[++i];
      try {
        const value = field.load(stored);
        if (field.transform) this.#deferTransform(instance, field, stored, value, source!);
        else if (field.isOneWay) assignField(instance, field, value, stored);
        else instance[key] = value;
      } catch (thrown) {
        field.fail(thrown, stored);
      }
      if (source)
        defineData(source, key, field.codec ? roundFractions(stored) : this.#source(stored));
    }
  }

  /**
   * Defers a transform until all objects are filled, since they are stored in no useful order. It
   * runs earlier only if another transform reads its field.
   */
  #deferTransform(
    instance: Instance,
    field: Reviver,
    stored: unknown,
    loaded: unknown,
    source: Instance,
  ): void {
    const { key } = field;
    const get = (): unknown => {
      defineData(instance, key, loaded);
      try {
        const value = assignField(instance, field, loaded, stored, source);
        // The getter has hidden any setter that the class has.
        Reflect.set(Object.getPrototypeOf(instance) as object, key, value, instance);
        return value;
      } catch (thrown) {
        return field.fail(thrown, stored);
      }
    };
    Object.defineProperty(instance, key, { get, enumerable: true, configurable: true });
    this.#transforms.push(() => instance[key]);
  }

  #source(index: unknown): unknown {
    if (Array.isArray(index)) return index.map(item => this.#source(item));
    return this.#sources![index as number] ?? null;
  }

  #loader(ref: TypeRef): Load {
    const present = nullable(ref);
    const load = this.#present(present);
    return value =>
      value != null
        ? load(value)
        : value === null && present === ref
          ? null
          : unfit(printType(ref), value);
  }

  #present(ref: TypeRef): Load {
    if (ref.ofType) {
      const item = this.#loader(ref.ofType);
      return value => (Array.isArray(value) ? value.map(item) : unfit(printType(ref), value));
    }
    const type = this.registry.type(ref.name);
    if (!type.isLeaf) return value => this.#object(value) ?? unfit(type.name, value);
    const { load, fromExact = roundNumbers } = codecOf(this.registry, type);
    return value => {
      if (!load) throw new Unfit(lacks(this.registry, type, 'load'));
      return load(fromExact(value));
    };
  }

  #object(index: unknown): Instance | undefined {
    return typeof index === 'number' ? this.#instances[index] : undefined;
  }

  #root(stored: StoredValue): unknown {
    if ('absent' in stored) return undefined;
    if ('list' in stored) return stored.list.map(item => this.#root(item));
    if ('record' in stored) {
      return Object.fromEntries(stored.record.map(([key, item]) => [key, this.#root(item)]));
    }
    const value = 'value' in stored ? roundNumbers(stored.value) : this.#object(stored.object);
    if (value === undefined) throw new TypeError('The root is not there');
    return value;
  }
}
