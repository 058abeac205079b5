// Makes up the reply to a class's selection, and hands it to the loader that a real reply would get.
import { UsageError } from '../../core/http/errors';
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { loaderFor } from '../../graphql/operation/loader-cache';
import type { TypeRef } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { type Branch, collectFields } from '../../graphql/results/collect-fields';
import type { Schema } from '../../graphql/schema/schema';
import { Checker } from '../../graphql/selection/check';
import { fieldsByKey } from '../../graphql/selection/checked-tree';
import type { Tree } from '../../graphql/selection/tree';
import type { Api } from '../../graphql/selection/types/api-types';
import { Dumper } from '../../graphql/values/dump';
import { isRecord } from '../../graphql/values/json-value';
import { codecOf } from '../../graphql/values/leaf-codec';
import { type MockOptions, readOptions } from './mock-options';
import { called, type Fields, type Overrides } from './overrides';

/** Some of the properties of `T`, at any depth. */
export type FixtureValues<T> = T extends readonly (infer Item)[]
  ? readonly FixtureValues<Item>[]
  : T extends Date | URL
    ? T
    : T extends object
      ? { readonly __typename?: string } & {
          readonly [
            Key in keyof T as T[Key] extends (...args: never) => unknown ? never : Key
          ]?: FixtureValues<T[Key]>;
        }
      : T;

type Keys = readonly (string | number)[];

function isPlain(value: unknown): value is Fields {
  return isRecord(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {});
}

/** The class's selection, and any other field of its type that `values` name. */
function treeFor(registry: Registry, type: NamedType, values: unknown[], cls?: Class): Tree {
  const own: Tree = [cls ? { kind: 'fragment', on: cls } : { kind: 'field', name: '__typename' }];
  const selected = fieldsByKey(new Checker(new Dumper(registry)).object(type, own, [type.name]));
  const records = values.flat(9).filter(isPlain);
  const others = [...new Set(records.flatMap(Object.keys))].flatMap((name): Tree => {
    const field = !selected.has(name) && type.fields.get(name);
    if (!field) return [];
    const inner = registry.type(nameOf(field.type));
    const nested = records.map(record => record[name]);
    const selection = inner.isLeaf
      ? undefined
      : treeFor(registry, inner, nested, registry.defaults.get(inner.name));
    return [{ kind: 'field', name, selection }];
  });
  return [...own, ...others];
}

class Reply {
  /** Values that cannot be turned into JSON, and are assigned after the rest has been loaded. */
  readonly late: [Keys, unknown][] = [];

  constructor(
    readonly overrides: Overrides,
    readonly seed: string,
    readonly listLength: number,
  ) {}

  /** `values` are the caller's, as properties; `sent` is an override, as a server would send it. */
  object(named: NamedType, branches: Branch[], values: Fields, sent: unknown, at: Keys): Fields {
    const { registry } = this.overrides;
    const index = [...at].reverse().find(key => typeof key === 'number') ?? 0;
    const type = this.#member(named, branches, { ...(sent as Fields), ...values }, index, at);
    const { fields, classes } = collectFields(type, branches);
    for (const key of Object.keys(values)) {
      if (fields.has(key) || key === '__typename') continue;
      const hint = didYouMean(key, fields.keys());
      throw new UsageError(`${at.join('.')} has no field "${key}" to set.${hint}`);
    }
    const overridden = {
      ...this.overrides.fields(type, {}, index),
      ...this.overrides.checked(type, sent),
    };
    const json = [...fields].map(([key, { field, branches: inner }]) => {
      if (field.name === '__typename') return [key, type.name];
      let value = Object.hasOwn(values, key) ? values[key] : undefined;
      const isTransformed = [...classes, registry.defaults.get(type.name)].some(
        cls => cls && registry.binding(cls).properties.get(key)?.transform,
      );
      if (isTransformed && value !== undefined) {
        this.late.push([[...at, key], value]);
        value = undefined;
      }
      const args = Object.fromEntries(field.args.map(arg => [arg.name, arg.value]));
      const override = Object.hasOwn(overridden, field.name) ? overridden[field.name] : undefined;
      const make = (ref: TypeRef, given: unknown, fallback: unknown, path: Keys): unknown => {
        if ((given === undefined ? fallback : given) === null) return null;
        const { ofType } = nullable(ref);
        if (ofType) {
          const items = given ?? fallback ?? Array.from({ length: this.listLength });
          if (!Array.isArray(items)) throw new UsageError(`${path.join('.')} must be a list`);
          return items.map((item: unknown, i) =>
            make(ofType, given && item, given ? undefined : item, [...path, i]),
          );
        }
        const target = registry.type(nameOf(ref));
        if (target.isLeaf) {
          const { store } = codecOf(registry, target);
          if (given !== undefined && store) return this.#stored(store, given, path);
          if (given !== undefined) this.late.push([path, given]);
          const identity = `${this.seed} ${path.join('.')}`;
          const place = { owner: type.name, field: field.name, identity };
          return this.overrides.leaf(target, fallback, place, args, index);
        }
        if (given === undefined || isPlain(given)) {
          return this.object(target, inner, given ?? {}, fallback ?? undefined, path);
        }
        if (typeof given !== 'object') throw new UsageError(`${path.join('.')} must be an object`);
        this.late.push([path, given]);
        return this.object(target, inner, {}, undefined, path);
      };
      return [key, make(field.definition.type, value, called(override, args, index), [...at, key])];
    });
    return Object.fromEntries(json) as Fields;
  }

  #stored(store: (value: unknown) => unknown, value: unknown, at: Keys): unknown {
    try {
      return store(value);
    } catch (cause) {
      throw new UsageError(`${at.join('.')} is not a value of its field's type`, { cause });
    }
  }

  /**
   * Picks the object type: the one in `__typename`, or else each suitable type in turn. Types that
   * have all of the values, and a class, are preferred.
   */
  #member(type: NamedType, branches: Branch[], values: Fields, index: number, at: Keys): NamedType {
    const { registry } = this.overrides;
    const all = [...type.possible]
      .filter(name => name === (values.__typename ?? name))
      .map(name => registry.type(name));
    if (!all.length) throw new UsageError(`${at.join('.')} needs a __typename of ${type.name}`);
    const members = [
      (member: NamedType) => {
        const { fields } = collectFields(member, branches);
        return Object.keys(values).every(key => fields.has(key));
      },
      (member: NamedType) => collectFields(member, branches).classes.size > 0,
    ].reduce((left, test) => (left.some(test) ? left.filter(test) : left), all);
    return members[index % members.length]!;
  }
}

/**
 * Makes an instance of `cls` like one in a real result. It has `values`, and made-up data for its
 * other fields.
 *
 * @example
 * ```ts
 * const repo = fixture(schema, Repo, { stars: 7, owner: { login: 'octocat' } });
 * ```
 */
export function fixture<A extends Api, T extends object>(
  schema: Schema<A>,
  cls: Class<T>,
  values?: NoInfer<FixtureValues<T>>,
  options?: MockOptions,
): T {
  const { overrides, seed, listLength } = readOptions('fixture', schema, options);
  const { registry } = overrides;
  if (!/^(OBJECT|INTERFACE)$/.test(declarationOf(cls)?.kind ?? '')) {
    throw new UsageError('fixture() needs the class of an object type or an interface');
  }
  const { type } = registry.binding(cls);
  const given = { ...(values as Fields | undefined) };
  const selection = treeFor(registry, type, [given], cls);
  const tree = new Checker(new Dumper(registry)).object(type, selection, [cls.name]);
  // Fixtures with other values get other ids, or a cache would take them for one object.
  const reply = new Reply(overrides, `${seed} ${textOf(given)}`, listLength);
  const json = reply.object(type, [{ tree, optional: false }], given, undefined, [cls.name]);
  const instance = loaderFor(registry, type, tree).load(json);
  for (const [path, value] of reply.late) {
    const holder = path.slice(1, -1).reduce((from, key) => (from as Fields)[key], instance);
    (holder as Record<string, unknown>)[path.at(-1)!] = value;
  }
  return instance as T;
}

/** A text that is different for different values. For an instance, only its id counts. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join()}]`;
  if (isPlain(value)) return textOf(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  if (isRecord(value)) return textOf(Object.getOwnPropertyDescriptor(value, 'id')?.value);
  return String((value as Partial<Date> | undefined)?.toJSON?.() ?? value);
}
