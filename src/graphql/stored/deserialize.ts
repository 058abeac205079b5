import { jsonFault } from '../../core/http/json-fault';
import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import type { Class } from '../decorators/metadata';
import type { FieldDefinition, TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nameOf, printType } from '../registry/type-ref';
import { defineData, guardFor, type Instance, propertyFor } from '../results/guard-class';
import { instanceMaker } from '../results/instance-maker';
import { Originals } from '../results/originals';
import { Unfit, unfit } from '../values/built-in-scalars';
import { restoreNumbers, roundFractions, roundNumbers } from '../values/exact-json';
import { isRecord } from '../values/json-value';
import { codecOf, lacks } from '../values/leaf-codec';
import { setShape, type Shape, shapeOf } from '../values/shape';
import {
  FORMAT,
  type StoredResult,
  type StoredShape,
  type StoredValue,
  VERSION,
} from './stored-result';

/** Options of `schema.deserialize`. */
export interface DeserializeOptions {
  /** Classes that were used as selections, and that the schema's `types` do not lead to. */
  readonly classes?: readonly Class[];
}

/** Revives what `serialize` wrote, against a schema that may have changed since. */
export function deserialize(
  registry: Registry,
  text: string,
  { classes = [] }: DeserializeOptions = {},
): unknown {
  const stored = parse(text);
  try {
    return new Reader(registry, classes, stored).read();
  } catch (cause) {
    // A stack overflow is a RangeError, but in Firefox an InternalError.
    if (!/^(Type|Range|Internal)Error$/.test((cause as Error)?.name)) throw cause;
    throw new LoadError('The stored result is damaged.', [], { cause });
  }
}

function parse(text: string): StoredResult {
  let stored: unknown;
  try {
    stored = JSON.parse(text);
    stored = restoreNumbers(stored, text, 'numbers');
  } catch {
    const place = stored ? '' : `, ${jsonFault(String(text))}`;
    throw new LoadError(`The stored result is not JSON text, or is cut off${place}.`, []);
  }
  if (!isRecord(stored) || stored.format !== FORMAT) {
    throw new LoadError('The text was not written by schema.serialize.', []);
  }
  if (stored.version !== VERSION) {
    const problem = `The stored result has version ${String(stored.version)}`;
    throw new LoadError(`${problem}, and this snugql reads ${VERSION}. Upgrade snugql.`, []);
  }
  return stored as unknown as StoredResult;
}

class Reader {
  readonly #instances: Instance[];
  /** Each object as a reply would have held it, which is what a `@Transform` gets as `obj`. */
  readonly #sources: Instance[];
  readonly #transforms: (() => unknown)[] = [];

  constructor(
    readonly registry: Registry,
    readonly classes: readonly Class[],
    readonly stored: StoredResult,
  ) {
    const makers = stored.shapes.map(shape => this.#maker(shape));
    this.#instances = stored.objects.map(([shape]) => makers[shape]!());
    this.#sources = stored.objects.map(() => ({}));
  }

  read(): unknown {
    this.#instances.forEach((instance, i) => this.#fill(instance, i));
    // Last first, since those lie deepest, and each that is done already spares the stack.
    for (const run of this.#transforms.reverse()) run();
    return this.#root(this.stored.root);
  }

  #maker(shape: StoredShape): () => Instance {
    const { registry } = this;
    const gone = (what: string): never => {
      throw new LoadError(what, [shape.type]);
    };
    const type = registry.find(shape.type) ?? gone('The schema no longer has this type.');
    const classes = shape.classes.flatMap(name => {
      if (name === null) return registry.defaults.get(type.name) ?? [];
      return (
        [...this.classes, ...registry.knownClasses.values()].find(
          cls => cls.name === name && registry.binding(cls).type.includes(type),
        ) ?? gone(`It was stored as a ${name}. Pass that class in the option "classes".`)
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
    // A field that has no value may be lost without harm.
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

  #fill(instance: Instance, index: number): void {
    const { type, classes, fields } = shapeOf(instance)!;
    const guard = guardFor(this.registry, type, classes);
    const source = this.#sources[index]!;
    this.stored.shapes[this.stored.objects[index]![0]]!.fields.forEach(([key], i) => {
      const { name, definition } = fields.get(key)!;
      const stored = this.stored.objects[index]![i + 1];
      const named = this.registry.type(nameOf(definition.type));
      const transform = propertyFor(guard, key, name)?.transform;
      const attempt = (load: () => unknown): unknown => {
        try {
          return load();
        } catch (thrown) {
          const cause = thrown instanceof Unfit ? thrown : redactError(thrown, stored);
          const problem = cause instanceof Unfit ? `${cause.message}.` : String(cause);
          throw new LoadError(problem, [type.name, key], { cause });
        }
      };
      const loaded = attempt(() => this.#field(stored, definition.type));
      defineData(source, key, named.isLeaf ? roundFractions(stored) : this.#source(stored));
      const settle = (): unknown =>
        attempt(() => {
          const value = (instance[key] = transform ? transform(loaded, source) : loaded);
          // The getter below hides any setter that the class has.
          if (transform)
            Reflect.set(Object.getPrototypeOf(instance) as object, key, value, instance);
          const codec = named.isLeaf && codecOf(this.registry, named);
          if (transform || (codec && (!codec.store || codec.isOneWay))) {
            Originals.set(instance, key, { value, source: named.isLeaf ? stored : loaded });
          }
          return value;
        });
      if (!transform) return void settle();
      // Shared objects are stored in no useful order, so a transform waits until all are filled,
      // and runs early only when another reads its field.
      const get = (): unknown => {
        defineData(instance, key, loaded);
        return settle();
      };
      Object.defineProperty(instance, key, { get, enumerable: true, configurable: true });
      this.#transforms.push(() => instance[key]);
    });
  }

  #source(index: unknown): unknown {
    if (Array.isArray(index)) return index.map(item => this.#source(item));
    return this.#sources[index as number] ?? null;
  }

  #field(value: unknown, ref: TypeRef): unknown {
    if (value === undefined) return unfit(printType(ref), value);
    if (value === null) return ref.kind === 'NON_NULL' ? unfit(printType(ref), value) : null;
    if (ref.kind === 'NON_NULL') return this.#field(value, ref.ofType);
    if (ref.ofType) {
      const { ofType } = ref;
      if (!Array.isArray(value)) return unfit(printType(ref), value);
      return value.map(item => this.#field(item, ofType));
    }
    const type = this.registry.type(ref.name);
    if (!type.isLeaf) return this.#object(value) ?? unfit(type.name, value);
    const { load, fromExact = roundNumbers } = codecOf(this.registry, type);
    if (!load) throw new Unfit(lacks(this.registry, type, 'load'));
    return load(fromExact(value));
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
