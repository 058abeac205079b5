import type { Class } from '../decorators/metadata';
import { redactError } from '../http/redact';
import type { TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nameOf, printType } from '../registry/type-ref';
import { Unfit, unfit } from '../values/built-in-scalars';
import { LoadError } from '../http/load-errors';
import { restoreIntegers, roundIntegers } from '../values/exact-json';
import { guardFor, type Instance } from '../values/guard-class';
import { instanceMaker } from '../values/instance-maker';
import { isRecord } from '../values/json-value';
import { codecOf, lacks } from '../values/leaf-codec';
import { Originals } from '../values/originals';
import { shapeOf } from '../values/shape';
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
    if (!(cause instanceof TypeError)) throw cause;
    throw new LoadError('The stored result is damaged.', [], { cause });
  }
}

function parse(text: string): StoredResult {
  let stored: unknown;
  try {
    stored = restoreIntegers(JSON.parse(text), text);
  } catch {
    throw new LoadError('The stored result is not JSON text, or is cut off.', []);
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

  constructor(
    readonly registry: Registry,
    readonly classes: readonly Class[],
    readonly stored: StoredResult,
  ) {
    const makers = stored.shapes.map(shape => this.#maker(shape));
    this.#instances = stored.objects.map(([shape]) => makers[shape]!());
  }

  read(): unknown {
    // Last first, so that a @Transform finds the objects below it filled.
    for (let i = this.#instances.length; i--;) {
      this.#fill(this.#instances[i]!, this.stored.objects[i]!.slice(1));
    }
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
    const fields = new Map(
      shape.fields.map(([key, name]) => {
        const definition =
          registry.field(type, name) ??
          owners
            .flatMap(t => (t.kind === 'INTERFACE' && t.fields) || [])
            .find(f => f.name === name) ??
          gone(`The schema no longer has its field "${name}".`);
        return [key, { name, definition }];
      }),
    );
    return instanceMaker(guard, { registry, type, classes, fields }, new Set(fields.keys()));
  }

  #fill(instance: Instance, values: readonly unknown[]): void {
    const { type, classes, fields } = shapeOf(instance)!;
    const { properties } = guardFor(this.registry, type, classes);
    const source = Object.fromEntries([...fields.keys()].map((key, i) => [key, values[i]]));
    for (const [key, { name, definition }] of fields) {
      try {
        const loaded = this.#field(source[key], definition.type);
        const property = properties.get(key);
        const transform = property?.definition.name === name ? property.transform : undefined;
        const value = (instance[key] = transform ? transform(loaded, source) : loaded);
        const named = this.registry.type(nameOf(definition.type));
        if (transform || (named.isLeaf && !codecOf(this.registry, named).store)) {
          Originals.set(instance, key, { value, source: named.isLeaf ? source[key] : loaded });
        }
      } catch (thrown) {
        const cause = thrown instanceof Unfit ? thrown : redactError(thrown, source[key]);
        const problem = cause instanceof Unfit ? `${cause.message}.` : String(cause);
        throw new LoadError(problem, [type.name, key], { cause });
      }
    }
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
    const { load, exactIntegers } = codecOf(this.registry, type);
    if (!load) throw new Unfit(lacks(this.registry, type, 'load'));
    return load(exactIntegers ? value : roundIntegers(value));
  }

  #object(index: unknown): Instance | undefined {
    return typeof index === 'number' ? this.#instances[index] : undefined;
  }

  #root(stored: StoredValue): unknown {
    if ('list' in stored) return stored.list.map(item => this.#root(item));
    if ('record' in stored) {
      return Object.fromEntries(stored.record.map(([key, item]) => [key, this.#root(item)]));
    }
    const value = 'value' in stored ? roundIntegers(stored.value) : this.#object(stored.object);
    if (value === undefined) throw new TypeError('The root is not there');
    return value;
  }
}
