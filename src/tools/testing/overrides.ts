import { UsageError } from '../../core/http/errors';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { isRecord } from '../../graphql/values/json-value';
import { codecOf } from '../../graphql/values/leaf-codec';
import type { Untyped } from '../../graphql/values/untyped';
import { type Place, sampleLeaf } from './sample-leaf';

/**
 * What a mock server sends: a value, some fields of an object, a list of either, an `Error`, or a
 * function that returns one of those. The function receives the field's arguments, and the index in
 * a list or stream.
 */
export type MockValue =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | object
  | readonly MockValue[]
  | { readonly [field: string]: MockValue }
  | ((args: Readonly<Record<string, Untyped>>, index: number) => MockValue);

export type Fields = Readonly<Record<string, unknown>>;

export function called(given: unknown, args: Fields, index: number): unknown {
  return typeof given === 'function' ? given(args, index) : given;
}

/** The user's values by type, checked against the schema. */
export class Overrides {
  readonly #byType: ReadonlyMap<string, unknown>;

  constructor(
    readonly registry: Registry,
    given: Fields = {},
  ) {
    this.#byType = new Map(Object.entries(given));
    for (const [name, value] of this.#byType) {
      const type = registry.find(name);
      if (!type) {
        const hint = didYouMean(name, registry.definitions.keys());
        throw new UsageError(`"overrides" names a type "${name}" that the schema lacks.${hint}`);
      }
      if (!type.isLeaf && typeof value !== 'function') this.checked(type, value);
    }
  }

  /** `given` as some fields of `type`. */
  checked(type: NamedType, given: unknown = {}): Fields {
    if (!isRecord(given)) {
      throw new UsageError(`An override of ${type.name} must be an object of its fields`);
    }
    for (const name of Object.keys(given)) {
      if (name === '__typename' || type.fields.has(name)) continue;
      const hint = didYouMean(name, type.fields.keys());
      throw new UsageError(`An override names a field "${name}" that ${type.name} lacks.${hint}`);
    }
    return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  }

  /** What was given for this very type. */
  own(type: NamedType, args: Fields, index: number): Fields {
    return this.checked(type, called(this.#byType.get(type.name), args, index));
  }

  /** What was given for an object type, over what was given for its interfaces. */
  fields(type: NamedType, args: Fields, index: number): Fields {
    const interfaces = type.definition.interfaces?.map(ref => this.registry.type(ref.name!)) ?? [];
    return Object.assign({}, ...[...interfaces, type].map(each => this.own(each, args, index)));
  }

  /** The JSON of a scalar or enum: `given`, else what was given for its type, else made up. */
  leaf(type: NamedType, given: unknown, place: Place, args: Fields, index: number): unknown {
    const value = given === undefined ? called(this.#byType.get(type.name), args, index) : given;
    if (value === undefined) return sampleLeaf(this.registry, type, place);
    const isJson =
      typeof value !== 'object' ||
      !value ||
      Array.isArray(value) ||
      !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {});
    if (isJson) return value;
    const dumped = codecOf(this.registry, type).dump?.(value) ?? value;
    return (dumped as Partial<Date>).toJSON?.() ?? dumped;
  }
}
