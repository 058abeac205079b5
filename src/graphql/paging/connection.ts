import {
  asyncExecution,
  type ExecutionContext,
  type SyncExecutionContext,
  syncExecution,
} from '../../core/query/execution';
import type { Paginated } from '../../core/query/pagination';
import type { GraphQLErrorEntry } from '../operation/errors';
import { Keyed } from '../values/keyed';
import type { ConnectionPlan } from './page-style';
import { Walk } from './walk';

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
    const walk = Object.assign(nodes(this.#plan), this.#start());
    async function* nodes(plan: ConnectionPlan): AsyncGenerator<Node, void, undefined> {
      yield* new Walk(plan, walk).run(context) as AsyncGenerator<Node, void>;
    }
    return walk;
  }

  [syncExecution](
    context: SyncExecutionContext,
  ): Generator<Node, void, undefined> & Resumable & WithErrors {
    const walk = Object.assign(nodes(this.#plan), this.#start());
    function* nodes(plan: ConnectionPlan): Generator<Node, void, undefined> {
      yield* new Walk(plan, walk).runSync(context) as Generator<Node, void>;
    }
    return walk;
  }

  /** Iterates the connection by pages, and not by nodes. */
  pages(): Paginated<ConnectionPage<Node, Data> & WithErrors> {
    return this.variant('Pages', {
      [asyncExecution]: (context: ExecutionContext) => new Walk(this.#plan).run(context),
      [syncExecution]: (context: SyncExecutionContext) => new Walk(this.#plan).runSync(context),
    }) as Paginated<ConnectionPage<Node, Data> & WithErrors>;
  }

  /** The query for the first page, as indented GraphQL. */
  override toString(): string {
    const plan = this.#plan.planAt(this.#plan.style.start);
    return plan.print(plan.variables).replace(UNSENT, '$1');
  }

  #start(): Resumable & { errors: GraphQLErrorEntry[] } {
    return { cursor: this.#plan.style.cursor as string | null, errors: [] };
  }
}
