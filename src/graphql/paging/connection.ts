import {
  asyncExecution,
  type ExecutionContext,
  type SyncExecutionContext,
  syncExecution,
} from '../../core/query/execution';
import { type Paginated, paginated } from '../../core/query/pagination';
import { type LoadedPage, pageAt } from './connection-pages';
import { type ConnectionPlan, planConnection } from './connection-plan';

/** Where a walk over a connection has come to. */
export interface Resumable {
  /**
   * Pass it as the option `cursor` to go on after the last node that was yielded. That is exact
   * with `edges`; with `nodes`, a page that was not finished comes again.
   */
  readonly cursor: string | null;
}

/** One page of a connection. */
export interface ConnectionPage<Node, Data> extends Resumable {
  readonly nodes: readonly Node[];
  /** The page's whole result, with whatever else was selected, such as `totalCount`. */
  readonly data: Data;
}

/** What `schema.paginate` makes. Executing it yields the nodes, and fetches pages as they are needed. */
export class Connection<Node, Data = unknown> {
  readonly #plan: ConnectionPlan;
  readonly #pages: Paginated<LoadedPage>;

  /** @internal */
  constructor(plan: ConnectionPlan) {
    this.#plan = plan;
    this.#pages = paginated(() => pageAt(plan));
  }

  [asyncExecution](context: ExecutionContext): AsyncGenerator<Node, void, undefined> & Resumable {
    const pages = this.#pages[asyncExecution](context);
    const walk = Object.assign(nodes(), this.#start());
    async function* nodes(): AsyncGenerator<Node, void, undefined> {
      for await (const page of pages) yield* nodesOf<Node>(page, walk);
    }
    return walk;
  }

  [syncExecution](context: SyncExecutionContext): Generator<Node, void, undefined> & Resumable {
    const pages = this.#pages[syncExecution](context);
    const walk = Object.assign(nodes(), this.#start());
    function* nodes(): Generator<Node, void, undefined> {
      for (const page of pages) yield* nodesOf<Node>(page, walk);
    }
    return walk;
  }

  /** The same walk, a page at a time. */
  pages(): Paginated<ConnectionPage<Node, Data>> {
    const pages = this.#pages;
    const show = ({ nodes, data, end }: LoadedPage): ConnectionPage<Node, Data> =>
      ({ nodes, data, cursor: end }) as ConnectionPage<Node, Data>;
    return {
      async *[asyncExecution](context) {
        for await (const page of pages[asyncExecution](context)) yield show(page);
      },
      *[syncExecution](context) {
        for (const page of pages[syncExecution](context)) yield show(page);
      },
    };
  }

  /** The query for the first page, as indented GraphQL. */
  toString(): string {
    const { plan } = this.#plan;
    return plan.print(plan.variables);
  }

  #start(): Resumable {
    const { plan, variable } = this.#plan;
    return { cursor: plan.variables[variable] as string | null };
  }
}

/** Checks a selection of a connection, and gives the walk over it. */
export function checkedConnection(...args: Parameters<typeof planConnection>): Connection<unknown> {
  return new Connection(planConnection(...args));
}

function* nodesOf<Node>(page: LoadedPage, walk: { cursor: unknown }): Generator<Node, void> {
  for (const [i, node] of page.nodes.entries()) {
    walk.cursor = page.cursors[i];
    yield node as Node;
  }
  walk.cursor = page.end;
}
