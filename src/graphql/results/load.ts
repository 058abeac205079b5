// A loader is a tree of closures that mirrors a selection. It is built once for each shape.
//
// Much of a large load is the garbage collector copying the parsed JSON. So where nothing else will
// read that JSON, lists are loaded *in place*: each instance replaces its row, which is then garbage.
import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import type { Class } from '../decorators/metadata';
import type { TypeRef } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { nameOf, nullable, printType } from '../registry/type-ref';
import type { CheckedTree } from '../selection/checked-tree';
import { Unfit, unfit } from '../values/built-in-scalars';
import { type Exactness, roundFractions, roundNumbers } from '../values/exact-json';
import { codecOf } from '../values/leaf-codec';
import { assignField } from './assign-field';
import { carryNulls } from './carry-nulls';
import type { Branch } from './collect-fields';
import type { Instance } from './guard-class';
import { type Load, objectLoader } from './object-loader';
import { planObject } from './object-plan';

/** Gathers the path while the stack unwinds, so that loading good data tracks none. */
class Failure {
  readonly path: (string | number)[] = [];
  constructor(readonly thrown: unknown) {}
}

function within(step: string | number, thrown: unknown): Failure {
  const failure = thrown instanceof Failure ? thrown : new Failure(thrown);
  failure.path.unshift(step);
  return failure;
}

/** Turns a reply's `data` into instances. */
export interface Loader {
  /** Which numbers in `data` some scalar needs as they were written. */
  readonly exactness?: Exactness;
  /**
   * @param sent Gives what must stay out of an error, since a reply may echo it.
   * @param inPlace Whether the result may take over the lists of `data`, which is then of no more use.
   */
  load(data: unknown, sent?: () => unknown, inPlace?: boolean): unknown;
  /** `data` with the nulls that `errors` explain moved up to where the schema allows them. */
  carryNulls(data: object, errors: readonly { readonly path?: unknown }[]): object | null;
}

export function makeLoader(registry: Registry, root: NamedType, tree: CheckedTree): Loader {
  const exactness = exactnessOf(registry, tree);
  const loaders = new Loaders(registry, exactness);
  const load = loaders.composite(root, [{ tree, optional: false }], []);
  return {
    exactness,
    load: reporting(load),
    carryNulls: (data, errors) => carryNulls(registry, root, tree, data, errors),
  };
}

function exactnessOf(registry: Registry, tree: CheckedTree): Exactness | undefined {
  const needs = tree.map(node =>
    node.kind === 'fragment' || node.selection
      ? exactnessOf(registry, node.selection!)
      : codecOf(registry, registry.type(nameOf(node.definition.type))).exactness,
  );
  return needs.includes('numbers') ? 'numbers' : needs.find(Boolean);
}

function reporting(load: Load): Loader['load'] {
  return (data, sent, inPlace) => {
    try {
      return load(data, inPlace);
    } catch (error) {
      const { thrown, path } = error instanceof Failure ? error : new Failure(error);
      if (thrown instanceof Unfit) throw new LoadError(`${thrown.message}.`, path);
      const value = path.reduce((parent, step) => (parent as Instance | null)?.[step], data);
      const cause = redactError(thrown, [value, sent?.()]);
      throw new LoadError(String(cause), path, { cause });
    }
  };
}

class Loaders {
  constructor(
    readonly registry: Registry,
    readonly exactness?: Exactness,
  ) {}

  /**
   * @param declared The classes that the parent's class names for this field.
   * @param other Is given any value that is not an object.
   */
  composite(
    type: NamedType,
    branches: readonly Branch[],
    declared: readonly Class[],
    other: Load = value => unfit(type.name, value),
  ): Load {
    if (!type.isAbstract) return this.#object(type, branches, declared, other);
    const loaders = new Map<unknown, Load>();
    return (value, inPlace) => {
      if (!isObject(value)) return other(value);
      const { __typename: name } = value;
      if (typeof name !== 'string') throw within('__typename', missing());
      // All types that the server added later share one loader.
      const known = type.possible.has(name) ? name : type.name;
      let load = loaders.get(known);
      if (!load) {
        load = this.#object(this.registry.type(known), branches, declared, other);
        loaders.set(known, load);
      }
      return load(value, inPlace);
    };
  }

  #object(
    type: NamedType,
    branches: readonly Branch[],
    declared: readonly Class[],
    other: Load,
  ): Load {
    const { guard, fields, maker } = planObject(this.registry, type, branches, declared);
    const hasTransform = fields.some(field => field.transform);
    const toLoad = fields.map(({ key, codec, definition, isOneWay, branches, declared }) => ({
      key,
      load: this.#value(definition.type, branches, declared),
      isText: !!codec?.keepsStrings && !nullable(definition.type).ofType,
      // A transform reads its object's JSON, and a setter's error is redacted with its field's.
      canDropJson: !hasTransform && guard.names.has(key),
      // It must keep its JSON, as with a `@Transform`, or has a name such as `constructor`.
      isSlow: isOneWay || key in Object.prototype,
    }));
    const shown = this.exactness === 'numbers' ? roundFractions : (json: unknown) => json;
    const loadSlowly = (index: number, source: Instance, instance: Instance): void => {
      const field = fields[index]!;
      const raw = source[field.key];
      if (!Object.hasOwn(source, field.key)) {
        if (field.isOptional) return;
        throw missing();
      }
      // An own key whose value is undefined is a deferred field that has not arrived.
      if (raw === undefined) return;
      const object = field.transform && (shown(source) as Instance);
      assignField(instance, field, toLoad[index]!.load(raw), raw, object);
    };
    const failure = (index: number, error: unknown): Failure => within(fields[index]!.key, error);
    const load = objectLoader({ fields: toLoad, make: maker(), loadSlowly, other, failure });
    return fields.some(({ key }) => key === 'then') ? value => unlessThenable(load(value)) : load;
  }

  #value(ref: TypeRef, branches: readonly Branch[], declared: readonly Class[]): Load {
    const inner = nullable(ref);
    const loadNull = (): null => (inner === ref ? null : unfit(printType(ref), null));
    const type = this.registry.type(nameOf(ref));
    if (type.isLeaf && !inner.ofType) {
      const { load, fromExact = roundNumbers } = codecOf(this.registry, type);
      return value =>
        value === null ? loadNull() : load!(this.exactness ? fromExact(value) : value);
    }
    // Objects and lists test for null only once their own test has failed, which saves a call each.
    const other: Load = value => (value === null ? loadNull() : unfit(printType(inner), value));
    return inner.ofType
      ? listOf(this.#value(inner.ofType, branches, declared), other)
      : this.composite(type, branches, declared, other);
  }
}

function listOf(load: Load, other: Load): Load {
  return (value, inPlace) => {
    if (!Array.isArray(value)) return other(value);
    // A copy has the exact size, where a list that grows from empty takes room for 17.
    const items: unknown[] = inPlace ? value : value.slice();
    let i = 0;
    try {
      for (; i < items.length; i++) items[i] = load(items[i], inPlace);
    } catch (error) {
      throw within(i, error);
    }
    return items;
  };
}

function isObject(value: unknown): value is Instance {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Throws if `then` is a function: a promise would call it, and never resolve with the object. */
function unlessThenable(instance: unknown): unknown {
  if (typeof (instance as Instance | null)?.then !== 'function') return instance;
  throw within('then', new Unfit('It loads as a function, which breaks await. Give it an alias'));
}

function missing(): Unfit {
  return new Unfit('It was selected, but the reply lacks it');
}
