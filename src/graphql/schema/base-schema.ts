import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Given } from '../../core/query/execute-options';
import type { Class } from '../decorators/metadata';
import type { Subscription, SubscriptionOptions } from '../live/subscription';
import { checkFilters } from '../operation/check-filters';
import { compile } from '../operation/compile';
import type { TypedDocument } from '../operation/document';
import { Operation, type ResultOf } from '../operation/operation';
import {
  OPERATION_OPTIONS,
  type ErrorPolicy,
  type OperationOptions,
  type Plan,
} from '../operation/plan';
import type { Connection } from '../paging/connection';
import type { PaginateOptions } from '../paging/paginate-options';
import { SchemaError } from '../registry/errors';
import type { Registry } from '../registry/registry';
import { outsideSlice } from '../registry/slice-advice';
import type { Selection } from '../selection/selection';
import type { Api, WithoutClasses } from '../selection/types/api-types';
import { schemaFiles, supportOf } from '../sources/available';
import type { DeserializeOptions } from '../stored/deserialize';
import { Dumper } from '../values/dump';
import type { Untyped } from '../values/untyped';
import type { ConnectionPath, NodeAt, PreparedPath } from './connection-types';
import type { SchemaParts } from './schema-parts';
import type {
  Finished,
  Fragment,
  FragmentBuild,
  FragmentType,
  RootBuilder,
  RootResult,
  RootSelection,
  TypeTable,
} from './schema-types';
import { typeTable } from './type-table';

/**
 * The methods of every schema. `Schema` adds static factories, which a sliced module does not need.
 */
export class BaseSchema<in out A extends Api = Untyped> {
  readonly #registry: Registry;
  readonly #types: Readonly<Record<string, Class>>;
  readonly #parts: SchemaParts;

  /** @internal */
  constructor(registry: Registry, parts: SchemaParts) {
    this.#registry = registry;
    this.#types = typeTable(registry);
    this.#parts = parts;
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** @internal */
  get registry(): Registry {
    return this.#registry;
  }

  /** Each type's class: yours from `types`, or else one that is made for it. */
  get types(): TypeTable<A> {
    return this.#types as TypeTable<A>;
  }

  /**
   * Saves the schema to a file. The format is SDL for `.graphql`, `.graphqls`, `.gql` and `.sdl`,
   * and otherwise JSON.
   *
   * The write is atomic, though a killed process can leave a `.snugql-*.tmp` file. A symbolic link
   * is written through, and the folder must exist. Of the directives that are applied in the
   * schema, only `@deprecated`, `@specifiedBy` and `@oneOf` are kept.
   */
  async toPath(file: string | URL): Promise<void> {
    const { writeSchemaFile } = await schemaFiles();
    await writeSchemaFile(file, this.#registry);
  }

  /**
   * Builds a query.
   *
   * @throws SelectionError if it does not fit the schema.
   */
  query<
    const S extends RootSelection<A, 'query'>,
    Policy extends ErrorPolicy = 'none',
    Declared = unknown,
  >(
    build: S,
    options?: OperationOptions<Policy>,
  ): Operation<ResultOf<RootResult<A, 'query', S, Declared>, Policy>> {
    warnOfUnknownOptions('An operation', options, OPERATION_OPTIONS);
    return this.#operationFor(compile(new Dumper(this.#registry), 'query', build, options).plan);
  }

  /** Builds a mutation, which is never retried unless the caller says so. */
  mutation<
    const S extends RootSelection<A, 'mutation'>,
    Policy extends ErrorPolicy = 'none',
    Declared = unknown,
  >(
    build: S,
    options?: OperationOptions<Policy>,
  ): Operation<ResultOf<RootResult<A, 'mutation', S, Declared>, Policy>, WithoutClasses<A>> {
    warnOfUnknownOptions('An operation', options, OPERATION_OPTIONS);
    return this.#operationFor(compile(new Dumper(this.#registry), 'mutation', build, options).plan);
  }

  /**
   * Builds a subscription. Executing it gives an async iterator of its events.
   *
   * @example
   * ```ts
   * for await (const event of executor.execute(schema.subscription(_ => _.added(Review)))) show(event);
   * ```
   */
  subscription<
    const S extends RootSelection<A, 'subscription'>,
    Policy extends ErrorPolicy = 'none',
    Declared = unknown,
  >(
    build: S,
    options?: SubscriptionOptions<Policy>,
  ): Subscription<ResultOf<RootResult<A, 'subscription', S, Declared>, Policy>, WithoutClasses<A>> {
    const Subscription = this.#part('subscription');
    const { plan } = compile(new Dumper(this.#registry), 'subscription', build, options);
    return new Subscription(plan, options);
  }

  /**
   * Builds a paginated query. Executing it yields the nodes, and fetches pages as they are needed.
   *
   * `path` is the dotted path to a Relay connection in the result. With the option `by`, it leads
   * to a list that is paged by token, offset or page number. The fields that are needed to get the
   * next page are added to the selection.
   *
   * @example
   * ```ts
   * const issues = schema.paginate(
   *   _ => _.repository({ owner, name }, _ => _.issues({ first: 50 }, _ => _.nodes(Issue))),
   *   'repository.issues',
   * );
   * for await (const issue of executor.execute(issues)) console.log(issue.title);
   *
   * schema.paginate(_ => _.users({ limit: 50 }, User), 'users', { by: { offset: 'offset' } });
   * ```
   */
  paginate<
    const S extends RootSelection<A, 'query'>,
    const Path extends string,
    const By extends PaginateOptions['by'] = undefined,
  >(
    build: S,
    path: ConnectionPath<A, S, Path, By>,
    options?: Given<PaginateOptions> & { readonly by?: By },
  ): Connection<NodeAt<RootResult<A, 'query', S>, Path, By>, RootResult<A, 'query', S>> {
    return this.#part('paginate')(this.#registry, build, path, options);
  }

  /**
   * Prepares a paginated query. The returned function takes the variables, and optionally a
   * `cursor` to resume at, and returns a connection.
   *
   * @example
   * ```ts
   * const issues = schema.prepare(
   *   'paginate',
   *   (_, $: { label?: string }) => _.issues({ label: $.label, first: 50 }, _ => _.nodes(Issue)),
   *   'issues',
   * );
   * for await (const issue of executor.execute(issues({ label: 'bug' }))) console.log(issue.title);
   * ```
   */
  prepare<
    Variables extends object,
    B extends Finished<A> = Finished<A>,
    const Path extends string = string,
    const By extends PaginateOptions['by'] = undefined,
  >(
    kind: 'paginate',
    build: (_: RootBuilder<A, 'query'>, $: Variables) => B,
    path: PreparedPath<A, B, Path, By>,
    options?: Given<Omit<PaginateOptions, 'cursor'>> & { readonly by?: By },
  ): (
    variables: Variables,
    options?: Given<Pick<PaginateOptions, 'cursor'>>,
  ) => Connection<
    NodeAt<RootResult<A, 'query', () => B>, Path, By>,
    RootResult<A, 'query', () => B>
  >;
  /**
   * Prepares a subscription. The returned function takes the variables, and returns a subscription.
   *
   * @example
   * ```ts
   * const added = schema.prepare('subscription', (_, $: { id: string }) => _.added({ id: $.id }, Review));
   * for await (const event of executor.execute(added({ id }))) show(event);
   * ```
   */
  prepare<
    Variables extends object,
    B extends Finished<A> = Finished<A>,
    Policy extends ErrorPolicy = 'none',
  >(
    kind: 'subscription',
    build: (_: RootBuilder<A, 'subscription'>, $: Variables) => B,
    options?: SubscriptionOptions<Policy>,
  ): (
    variables: Variables,
  ) => Subscription<ResultOf<RootResult<A, 'subscription', () => B>, Policy>, WithoutClasses<A>>;
  /**
   * Checks an operation once, and returns a function that fills in its variables. The operation's
   * text is the same for all values.
   *
   * @example
   * ```ts
   * const repo = schema.prepare('query', (_, $: { name: string }) =>
   *   _.repository({ owner: 'octocat', name: $.name }, Repo));
   * await executor.execute(repo({ name: 'hello' }));
   * ```
   */
  prepare<
    Variables extends object,
    Kind extends 'query' | 'mutation' = 'query' | 'mutation',
    B extends Finished<A> = Finished<A>,
    Policy extends ErrorPolicy = 'none',
  >(
    kind: Kind,
    build: (_: RootBuilder<A, Kind>, $: Variables) => B,
    options?: OperationOptions<Policy>,
  ): (
    variables: Variables,
  ) => Operation<ResultOf<RootResult<A, Kind, () => B>, Policy>, WithoutClasses<A>>;
  prepare(...args: unknown[]): unknown {
    return this.#part('prepare')(
      this.#registry,
      name => this.#part(name),
      plan => this.#operationFor(plan),
      args,
    );
  }

  /**
   * An operation from a written document, which graphql-js validates. Variables and results are
   * converted as the builder's are, and a `TypedDocumentNode` types both.
   *
   * @example
   * ```ts
   * schema.operation('query ($id: ID!) { node(id: $id) { id } }', { id });
   * ```
   */
  operation<Data = Untyped, Variables extends object = object, Policy extends ErrorPolicy = 'none'>(
    document: string | TypedDocument<Data, Variables>,
    variables?: NoInfer<Variables>,
    options?: OperationOptions<Policy>,
  ): Operation<ResultOf<Data, Policy>, WithoutClasses<A>> {
    warnOfUnknownOptions('An operation', options, OPERATION_OPTIONS);
    const { planDocument } = supportOf(this.#registry.graphql);
    return this.#operationFor(planDocument(this.#registry, document, variables, options));
  }

  /**
   * Builds a reusable selection on one type, and checks it. Pass it to `$use`, or in place of a
   * build function.
   */
  fragment<On extends FragmentType<A>, const S extends FragmentBuild<A, On>>(
    type: On,
    build: S,
  ): Fragment<A, On, S>;
  fragment(type: string | Class, build: unknown): Selection {
    return this.#part('fragment')(this.#registry, type, build);
  }

  /**
   * Converts a result to versioned JSON text for `deserialize`. It also takes any loaded object, or
   * a list or record of them.
   *
   * Shared objects and cycles are kept, but properties that are not GraphQL fields are not. A field
   * that has a `@Transform`, or whose scalar has no `dump`, is stored as the server sent it, and
   * cannot be stored once you have changed it.
   */
  serialize(result: unknown): string {
    return this.#part('serialize')(this.#registry, result);
  }

  /**
   * Revives what `serialize` wrote, with its classes and scalars. The type `T` is not checked.
   *
   * @throws LoadError if the text is damaged, or no longer fits the schema.
   */
  deserialize<T = Untyped>(text: string, options?: DeserializeOptions): T {
    return this.#part('deserialize')(this.#registry, text, options) as T;
  }

  /** A type's documentation and fields, to print in a REPL. */
  describe(type: string): string {
    return this.#part('describe')(this.#registry, type);
  }

  #operationFor<T>(plan: Plan): Operation<T> {
    checkFilters(plan);
    if (plan.kind === 'subscription') return new (this.#part('subscription'))<T>(plan);
    return plan.isIncremental ? new (this.#part('defer'))<T>(plan) : new Operation(plan);
  }

  #part<Name extends keyof SchemaParts>(name: Name): NonNullable<SchemaParts[Name]> {
    const part = this.#parts[name];
    if (!part) throw new SchemaError(outsideSlice(name));
    return part;
  }
}
