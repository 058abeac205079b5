import type { OptionNames } from '../../core/http/unknown-options';
import type { Class } from '../decorators/metadata';
import type { SubscriptionDefaults } from './subscription-defaults';

export const DEFAULT_MAX_DEPTH = 100;
/** With a much higher limit, the stack would overflow before the limit is reached. */
export const HIGHEST_MAX_DEPTH = 500;
export const DEFAULT_MAX_FIELDS = 100_000;

/** What `graphqlSupport` gives. */
export interface GraphQLSupport {
  /** The `graphql` package. */
  readonly library: object;
}

export type Unselected = 'throw' | 'undefined';

/** The options that every way of making a schema takes. */
export interface SchemaOptions {
  /** Decorated classes. Each becomes the default class of its type. */
  readonly types?: readonly Class<unknown>[];
  /**
   * `'common'` converts the custom scalars of well-known servers: times to `Date`, wide integers to
   * `bigint`, and decimals to exact text. A class in `types` takes precedence.
   */
  readonly scalars?: 'common';
  /**
   * What happens when you read a field that was not selected. The default is `'throw'`. With
   * `'undefined'`, a result is a plain instance of its class where possible.
   *
   * Under `'throw'`, the `in` operator is false for such a field. `then`, `toJSON`,
   * `asymmetricMatch` and `nodeType` never throw, because tools read those on any object.
   *
   * Under `'undefined'`, a result is `deepStrictEqual` to an instance made by hand. The exceptions
   * are results that need another class's methods, a renamed property that a builder selected, or a
   * field in place of a getter. A copy of a result counts as made by hand, so `serialize` refuses
   * it.
   */
  readonly unselected?: 'throw' | 'undefined';
  /**
   * The cache key of each type, for a `Store` and an `EntityManager`: one field, a list of fields
   * that identify an object together, or `false` for a type with no identity. An entry for an
   * interface applies to all its types.
   *
   * @example
   * ```ts
   * createSchema({ keys: { Seat: ['hall', 'id'], Article: 'documentId', ColumnValue: false } });
   * ```
   */
  readonly keys?: Readonly<Record<string, string | readonly string[] | false | undefined>>;
  /**
   * The arguments that change the meaning of everything beneath them, as `channel` does in
   * `product(channel: "pl") { pricing }`. A `Store` and an `EntityManager` keep a separate copy of
   * an object for each value of such an argument.
   */
  readonly scopes?: readonly string[];
  /** Where operations go when the executor has no `url`. */
  readonly url?: string;
  /**
   * Default options for all of this schema's subscriptions.
   *
   * @example
   * ```ts
   * createSchema({ subscriptions: { transport: 'ws', reconnect: Infinity, idleTimeout: 30_000 } });
   * ```
   */
  readonly subscriptions?: SubscriptionDefaults;
  /** How deep selections and inputs may nest. Defaults to 100; more than 500 counts as 500. */
  readonly maxDepth?: number;
  /** How many fields an operation may select, with fragments written out. Defaults to 100,000. */
  readonly maxFields?: number;
  /** From `graphqlSupport`. Only a browser bundle that uses SDL or written documents needs it. */
  readonly graphql?: GraphQLSupport;
}

export const SCHEMA_OPTIONS: OptionNames<SchemaOptions> = {
  types: true,
  scalars: true,
  unselected: true,
  keys: true,
  scopes: true,
  url: true,
  maxDepth: true,
  maxFields: true,
  graphql: true,
  subscriptions: true,
};
