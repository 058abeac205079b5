import {
  asyncExecution,
  type ExecutionContext,
  type SyncExecutionContext,
  syncExecution,
} from '../../core/query/execution';
import type { Paginated } from '../../core/query/pagination';
import type { GraphQLErrorEntry } from '../operation/errors';
import { Keyed } from '../values/keyed';
import { pagesOf } from './connection-pages';
import { type LoadedPage, planAt } from './one-page';
import type { ConnectionPlan } from './page-style';

// Matches the arguments whose variables have no value. String literals match too, and are kept.
const UNSENT = /("(?:\\.|[^"\\])*")|\((?:\w+: \$\w+(?:, )?)+\)|, \w+: \$\w+|\w+: \$\w+, /g;

/** The position that an iteration over a connection has reached. */
export interface Resumable {
  /**
   * Pass this as the option `cursor` to resume after the last node that was yielded. A Relay
   * connection's `nodes` have no cursors, so there an unfinished page is yielded again from its
   * start.
   */
  readonly cursor: string | null;
}

/** The errors that `errorPolicy: 'all'` let through. */
export interface WithErrors {
  /** For a page, that page's errors. For an iteration, the errors of all its pages so far. */
  readonly errors: readonly GraphQLErrorEntry[];
}

/** One page of a connection. */
export interface ConnectionPage<Node, Data> extends Resumable {
  readonly nodes: readonly Node[];
  /** The page's whole result, with whatever else was selected, such as `totalCount`. */
  readonly data: Data;
}

/** What `schema.paginate` makes. Executing it yields the nodes, and fetches pages as they are needed. */
export class Connection<Node, Data = unknown> extends Keyed {
  readonly #plan: ConnectionPlan;

  /** @internal */
  constructor(document: () => string, key: () => string, plan: ConnectionPlan) {
    super('Connection', document, key);
    this.#plan = plan;
  }

  [asyncExecution](
    context: ExecutionContext,
  ): AsyncGenerator<Node, void, undefined> & Resumable & WithErrors {
    const walk = Object.assign(nodes(), this.#start());
    const pages = pagesOf(this.#plan, walk.errors)[asyncExecution](context);
    async function* nodes(): AsyncGenerator<Node, void, undefined> {
      for await (const page of pages) yield* nodesOf<Node>(page, walk);
    }
    return walk;
  }

  [syncExecution](
    context: SyncExecutionContext,
  ): Generator<Node, void, undefined> & Resumable & WithErrors {
    const walk = Object.assign(nodes(), this.#start());
    const pages = pagesOf(this.#plan, walk.errors)[syncExecution](context);
    function* nodes(): Generator<Node, void, undefined> {
      for (const page of pages) yield* nodesOf<Node>(page, walk);
    }
    return walk;
  }

  /** Iterates the connection by pages, and not by nodes. */
  pages(): Paginated<ConnectionPage<Node, Data> & WithErrors> {
    const plan = this.#plan;
    const show = ({
      nodes,
      data,
      end,
      errors,
    }: LoadedPage): ConnectionPage<Node, Data> & WithErrors =>
      ({ nodes, data, cursor: end, errors }) as ConnectionPage<Node, Data> & WithErrors;
    return this.variant<Paginated<ConnectionPage<Node, Data> & WithErrors>>('Pages', {
      async *[asyncExecution](context) {
        for await (const page of pagesOf(plan)[asyncExecution](context)) {
          if (!page.isFiller) yield show(page);
        }
      },
      *[syncExecution](context) {
        for (const page of pagesOf(plan)[syncExecution](context)) {
          if (!page.isFiller) yield show(page);
        }
      },
    });
  }

  /** The query for the first page, as indented GraphQL. */
  override toString(): string {
    const plan = planAt(this.#plan, this.#plan.style.start);
    return plan.print(plan.variables).replace(UNSENT, '$1');
  }

  #start(): Resumable & { errors: GraphQLErrorEntry[] } {
    return { cursor: this.#plan.style.cursor as string | null, errors: [] };
  }
}

function* nodesOf<Node>(page: LoadedPage, walk: { cursor: unknown }): Generator<Node, void> {
  if (page.isFiller) return;
  for (const [i, node] of page.nodes.entries()) {
    walk.cursor = page.cursors[i];
    if (!page.isGone?.(node)) yield node as Node;
  }
  walk.cursor = page.end;
}
