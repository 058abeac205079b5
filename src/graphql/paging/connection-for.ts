import { partMissing } from '../../core/http/cannot-load';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { asyncExecution, type ExecutionContext } from '../../core/query/execution';
import { downloadsCode } from '../../platform';
import type { Binding } from '../operation/prepare';
import type { Registry } from '../registry/registry';
import { buildTree } from '../selection/build-tree';
import { documentOf, partsOf, Selection } from '../selection/selection';
import type { Tree } from '../selection/tree';
import { Keyed } from '../values/keyed';
import { keyOf, schemaKey, unordered } from '../values/value-key';
import { checkedConnection, type Connection, type Resumable, type WithErrors } from './connection';
import { noteGiven } from './given-to';
import type { PaginateOptions } from './paginate-options';

const PAGINATE_OPTIONS: OptionNames<PaginateOptions> = {
  name: true,
  errorPolicy: true,
  url: true,
  cursor: true,
  by: true,
};

/** The walk over the connection that a selection holds. */
export function connectionFor<Node, Data>(
  registry: Registry,
  build: unknown,
  path: string,
  options?: PaginateOptions,
  prepared?: Binding,
): Connection<Node, Data> {
  warnOfUnknownOptions('paginate', options, PAGINATE_OPTIONS);
  let built: Tree | undefined;
  const tree = (): Tree => (built ??= buildTree(build, ['query'], registry.maxDepth));
  const { by, cursor, name, url, errorPolicy = 'none' } = options ?? {};
  // Taken from what was given, and not from the plan, which a browser does not have yet.
  let parts: unknown;
  const snapshot = (): unknown =>
    (parts ??= partsOf(tree(), { registry, type: registry.root('query'), bound: prepared?.bound }));
  const document = (): string => documentOf(tree());
  const key = (): string =>
    keyOf(
      snapshot(),
      schemaKey(registry),
      path,
      unordered(by ?? {}),
      cursor ?? null,
      name,
      url,
      errorPolicy,
    );
  const check = (make: typeof checkedConnection): Connection<unknown> => {
    const connection = make(
      document,
      key,
      registry,
      new Selection(tree()),
      path,
      options,
      prepared,
    );
    // The plan has copied the arguments, whose owner may now change them.
    snapshot();
    return connection;
  };
  const load = (): Promise<Connection<unknown>> =>
    import('./connection').catch(partMissing).then(module => check(module.checkedConnection));
  const connection = downloadsCode
    ? new OnDemand(document, key, load, cursor)
    : check(checkedConnection);
  noteGiven(connection, () => [registry, new Selection(tree()), path, options, prepared]);
  return connection as Connection<Node, Data>;
}

/** Fetches the paging code when a walk starts, so a mistake shows then, still before any request. */
class OnDemand extends Keyed {
  readonly #load: () => Promise<Connection<unknown>>;
  readonly #cursor: string | null;

  constructor(
    document: () => string,
    key: () => string,
    load: () => Promise<Connection<unknown>>,
    cursor: string | null = null,
  ) {
    super('Connection', document, key);
    let loading: Promise<Connection<unknown>> | undefined;
    this.#load = () => (loading ??= load());
    this.#cursor = cursor;
  }

  [asyncExecution](context: ExecutionContext): unknown {
    const load = this.#load;
    let walk: Resumable & WithErrors = { cursor: this.#cursor, errors: [] };
    async function* nodes(): AsyncGenerator {
      yield* (walk = (await load())[asyncExecution](context));
    }
    return Object.defineProperties(nodes(), {
      cursor: { get: () => walk.cursor },
      errors: { get: () => walk.errors },
    });
  }

  pages(): unknown {
    const load = this.#load;
    return this.variant('Pages', {
      async *[asyncExecution](context: ExecutionContext): AsyncGenerator {
        yield* (await load()).pages()[asyncExecution](context);
      },
    });
  }
}
