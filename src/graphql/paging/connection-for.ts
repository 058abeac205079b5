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
import { Connection, type Resumable, type WithErrors } from './connection';
import { planConnection } from './connection-plan';
import { type ConnectionSource, connectionSources } from './connection-source';
import type { ConnectionPlan } from './page-style';
import type { PaginateOptions } from './paginate-options';

const PAGINATE_OPTIONS: OptionNames<PaginateOptions> = {
  name: true,
  errorPolicy: true,
  url: true,
  cursor: true,
  by: true,
};

/** Makes the `Connection` for `schema.paginate`. */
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
  // The key is made from the arguments, because in a browser the plan does not exist yet.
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
  const given: ConnectionSource['given'] = () => [
    registry,
    new Selection(tree()),
    path,
    options,
    prepared,
  ];
  let planned: ConnectionPlan | undefined;
  const plan = (): ConnectionPlan => {
    planned ??= planConnection(...given());
    // The plan has copied the arguments. Fix the key now too, in case the caller changes them
    // later.
    snapshot();
    return planned;
  };
  const check = (): Connection<unknown> => new Connection(document, key, plan());
  const connection = downloadsCode ? new CheckedLater(document, key, check, cursor) : check();
  connectionSources.set(connection, { given, plan });
  return connection as Connection<Node, Data>;
}

/**
 * A connection in a browser. It is checked on the first read, which is still before any request.
 */
class CheckedLater extends Keyed {
  readonly #check: () => Connection<unknown>;
  readonly #cursor: string | null;

  constructor(
    document: () => string,
    key: () => string,
    check: () => Connection<unknown>,
    cursor: string | null = null,
  ) {
    super('Connection', document, key);
    this.#check = check;
    this.#cursor = cursor;
  }

  [asyncExecution](context: ExecutionContext): unknown {
    const check = this.#check;
    let walk: Resumable & WithErrors = { cursor: this.#cursor, errors: [] };
    async function* nodes(): AsyncGenerator {
      yield* (walk = check()[asyncExecution](context));
    }
    return Object.defineProperties(nodes(), {
      cursor: { get: () => walk.cursor },
      errors: { get: () => walk.errors },
    });
  }

  pages(): unknown {
    const check = this.#check;
    return this.variant('Pages', {
      async *[asyncExecution](context: ExecutionContext): AsyncGenerator {
        yield* check().pages()[asyncExecution](context);
      },
    });
  }
}
