import { UsageError } from '../../core/http/errors';
import { type Class, originOf } from '../../graphql/decorators/metadata';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Typed } from '../../graphql/selection/types/class-types';
import { describeValue, isRecord } from '../../graphql/values/json-value';
import type { Untyped } from '../../graphql/values/untyped';
import { addDefinition } from './class-repositories';
import type * as Types from './repository-types';
import type { Parts } from './repository-types';
import { Writes } from './writes';

/** A key that exists only at compile time, and carries a definition's types. */
declare const TYPES: unique symbol;

/** What `defineRepository` gives. Pass it to `em.repository` or `store.repository`. */
export class RepositoryDefinition<
  T = object,
  S extends Types.Signatures = Types.Signatures,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- inferred, but never makes two types differ
  A extends Api = Untyped,
> {
  declare readonly [TYPES]: readonly [entity: T, signatures: S];
  readonly #cls: Class;
  readonly #parts: Parts;

  /** @internal */
  constructor(cls: Class, parts: Parts) {
    this.#cls = cls;
    this.#parts = parts;
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** @internal */
  get cls(): Class {
    return this.#cls;
  }

  /** @internal */
  get parts(): Parts {
    return this.#parts;
  }

  /**
   * @internal The store reaches `Writes` only through this method, so a bundle with no repository
   * leaves that code out.
   */
  writesFor(registry: Registry): Writes {
    return new Writes(registry, this.#cls, this.#parts);
  }
}

/**
 * The type of `em.repository(definition)`, for a service that is given one.
 *
 * @example
 * ```ts
 * constructor(@Inject(ISSUES) private readonly issues: RepositoryOf<typeof Issues>) {}
 * ```
 */
export type RepositoryOf<Definition extends RepositoryDefinition> = Types.Repository<
  Definition[typeof TYPES][0],
  Definition[typeof TYPES][1]
>;

/**
 * Declares how the objects of a class are listed and written. From then on an `EntityManager` tracks
 * edits to them, which `flush` saves.
 *
 * @example
 * ```ts
 * export const Issues = defineRepository(Row, {
 *   editable: ['title', 'priority'],
 *   update: (row, changes) =>
 *     schema.mutation(_ => _.issueUpdate({ id: row.id, input: changes }, _ => _.success.issue(Row))),
 * });
 * ```
 */
export function defineRepository<
  T extends object,
  Editable extends keyof T = Types.PropertyOf<T>,
  const Key extends keyof T | readonly (keyof T)[] = never,
  ListArgs extends unknown[] = never,
  CreateArgs extends unknown[] = never,
  Created = never,
  Updated = never,
  Removed = never,
  Name extends string = string,
  A extends Api = Untyped,
>(
  cls: Class<T> & { readonly typeName?: Name },
  parts: Types.RepositoryParts<
    NoInfer<T>,
    Editable,
    Key,
    ListArgs,
    CreateArgs,
    Created,
    Updated,
    Removed,
    A
  >,
): RepositoryDefinition<
  Typed<T, Name>,
  // Inlined, so that a user's declaration file does not have to name an internal type.
  {
    key: Types.KeyValue<T, Key>;
    list: ListArgs;
    create: Types.IfGiven<Created, CreateArgs>;
    update: Types.IfGiven<Updated, Editable>;
    remove: Types.IfGiven<Removed, true>;
  },
  A
>;
export function defineRepository(cls: Class, parts: unknown): RepositoryDefinition {
  if (typeof cls !== 'function')
    throw new UsageError(`defineRepository takes a class, not ${describeValue(cls)}.`);
  if (originOf(cls) !== cls)
    throw new UsageError(
      `defineRepository takes ${cls.name} itself, or a class that extends what $with gives.`,
    );
  checkParts(`The repository of ${cls.name}`, parts, PARTS);
  const { refusal = {} } = parts as Parts;
  checkParts(`The "refusal" of ${cls.name}'s repository`, refusal, REFUSALS);
  const definition = new RepositoryDefinition(cls, { ...(parts as Parts) });
  addDefinition(cls, definition);
  return definition;
}

type Kind = readonly [description: string, fits: (value: unknown) => boolean];

const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every(name => typeof name === 'string');
const FUNCTION: Kind = ['a function', value => typeof value === 'function'];
const REFUSALS = { create: FUNCTION, update: FUNCTION, remove: FUNCTION };
const PARTS: Record<keyof Parts, Kind> = {
  editable: ['a list of property names', isNames],
  key: ['a property name, or a list of them', value => isNames([value].flat())],
  list: FUNCTION,
  findMany: FUNCTION,
  isNotFound: FUNCTION,
  create: FUNCTION,
  update: FUNCTION,
  remove: FUNCTION,
  refusal: ['an object', isRecord],
};

function checkParts(owner: string, parts: unknown, kinds: Record<string, Kind>): void {
  if (!isRecord(parts))
    throw new UsageError(`${owner} is given as an object, not ${describeValue(parts)}.`);
  for (const [name, value] of Object.entries(parts)) {
    if (!Object.hasOwn(kinds, name))
      throw new UsageError(
        `${owner} has no part "${name}".${didYouMean(name, Object.keys(kinds))}`,
      );
    const [description, fits] = kinds[name]!;
    if (value !== undefined && !fits(value))
      throw new UsageError(
        `${owner} takes ${description} as "${name}", not ${describeValue(value)}.`,
      );
  }
}
