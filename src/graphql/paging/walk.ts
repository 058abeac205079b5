// One pass over a connection's pages, each of which is fetched when the loop asks for it.
//
// It does not use `paginated`. The package exports that, and esbuild puts an export that a lazy
// chunk also uses into every page's first download.
import { attach } from '../../core/http/errors';
import { LoadError } from '../../core/http/load-errors';
import type { ExecutionContext, SyncExecutionContext } from '../../core/query/execution';
import type { QueryGenerator } from '../../core/query/query';
import type { GraphQLErrorEntry } from '../operation/errors';
import { toRequest } from '../operation/request';
import { readResponse } from '../operation/result';
import { LoopGuard } from './loop-guard';
import type { ConnectionPlan, Position } from './page-style';
import { type LoadedPage, readPage } from './read-page';

/** What a walk over nodes tells its caller as it goes. */
export interface Progress {
  cursor: unknown;
  /** Each reply's errors are added, even if they end the walk. */
  readonly errors: GraphQLErrorEntry[];
}

export class Walk {
  readonly #connection: ConnectionPlan;
  readonly #progress: Progress | undefined;
  readonly #guard: LoopGuard;

  /** With `progress` it yields nodes, and without it whole pages. */
  constructor(connection: ConnectionPlan, progress?: Progress) {
    this.#connection = connection;
    this.#progress = progress;
    if (progress) progress.cursor = connection.style.cursor;
    this.#guard = new LoopGuard(connection);
  }

  async *run(context: ExecutionContext): AsyncGenerator<unknown, void> {
    for (let position: Position | undefined = this.#connection.style.start; position;) {
      const page: LoadedPage = await context.execute(this.#fetch(position));
      yield* this.#itemsOf(page);
      position = this.#after(page);
    }
  }

  *runSync(context: SyncExecutionContext): Generator<unknown, void> {
    for (let position: Position | undefined = this.#connection.style.start; position;) {
      const page: LoadedPage = context.execute(this.#fetch(position));
      yield* this.#itemsOf(page);
      position = this.#after(page);
    }
  }

  *#fetch(position: Position): QueryGenerator<LoadedPage> {
    const connection = this.#connection;
    const plan = connection.planAt(position);
    const response = yield toRequest(plan);
    let page: LoadedPage;
    try {
      const reply = readResponse(plan, response);
      for (const error of reply.errors) this.#progress?.errors.push(error);
      page = readPage(connection, position, reply, response);
    } catch (error) {
      throw connection.withSizeAdvice(error);
    }
    const problem = yield* this.#guard.check(page);
    if (problem) throw attach(new LoadError(problem, connection.path), response.request, response);
    return page;
  }

  *#itemsOf({ isFiller, nodes, cursors, isGone, data, end, errors }: LoadedPage): Generator {
    const progress = this.#progress;
    if (isFiller) return;
    if (!progress) return yield { nodes, data, cursor: end, errors };
    for (const [i, node] of nodes.entries()) {
      progress.cursor = cursors[i];
      if (!isGone?.(node)) yield node;
    }
    progress.cursor = end;
  }

  #after({ next, obstacle }: LoadedPage): Position | undefined {
    if (obstacle) throw this.#connection.withSizeAdvice(obstacle);
    return next;
  }
}
