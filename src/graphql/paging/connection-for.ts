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
import { Connection } from './connection';
import { planConnection } from './connection-plan';
import { type ConnectionSource, connectionSources } from './connection-source';
import type { ConnectionPlan } from './page-style';
import type { PaginateOptions } from './paginate-options';
import type { Progress } from './walk';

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
  // The key is made from the arguments, because in a browser the plan may not exist yet.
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
  const connection = downloadsCode
    ? new OnDemand(document, key, plan, cursor)
    : new Connection(document, key, plan());
  connectionSources.set(connection, { given, plan });
  return connection as Connection<Node, Data>;
}

/**
 * A connection in a browser. It is checked on the first read, which is still before any request.
 * The code that walks its pages is downloaded then, since a store has no need of it.
 */
class OnDemand extends Keyed {
  readonly #plan: () => ConnectionPlan;
  readonly #cursor: string | null;

  constructor(
    document: () => string,
    key: () => string,
    plan: () => ConnectionPlan,
    cursor: string | null = null,
  ) {
    super('Connection', document, key);
    this.#plan = plan;
    this.#cursor = cursor;
  }

  [asyncExecution](context: ExecutionContext): unknown {
    const nodes: AsyncGenerator & Progress = Object.assign(
      this.#walk(context, () => nodes),
      { cursor: this.#cursor, errors: [] },
    );
    return nodes;
  }

  pages(): unknown {
    return this.variant('Pages', {
      [asyncExecution]: (context: ExecutionContext) => this.#walk(context),
    });
  }

  async *#walk(context: ExecutionContext, progress?: () => Progress): AsyncGenerator {
    const plan = this.#plan();
    const { Walk } = await import('./walk').catch(partMissing);
    yield* new Walk(plan, progress?.()).run(context);
  }
}
