import { UsageError } from '../http/errors';
import {
  type SelfExecuting,
  type SyncSelfExecuting,
  asyncExecution,
  syncExecution,
} from './execution';
import type { Query } from './query';

/** One page of results, with the way to the next. Either member may be a getter. */
export interface Pagelike<T> {
  readonly content: T;
  /** Missing or null on the last page. */
  readonly nextQuery?: Query<Pagelike<T>> | null | undefined;
}

/**
 * A simple class that implements `Pagelike`.
 *
 * @example
 * ```ts
 * const { next } = linksOf(response);
 * return new Page(response.json<Issue[]>(), next ? issues(next) : null);
 * ```
 */
export class Page<T> implements Pagelike<T> {
  constructor(
    readonly content: T,
    readonly nextQuery?: Query<Pagelike<T>> | null | undefined,
  ) {}
}

/** What `paginated` makes. Executing it gives the content of each page in turn. */
export interface Paginated<T>
  extends
    SelfExecuting<AsyncGenerator<T, void, undefined>>,
    SyncSelfExecuting<Generator<T, void, undefined>> {}

function checkPage<T>(page: Pagelike<T>): Pagelike<T> {
  if ('content' in Object(page)) return page;
  throw new UsageError('A paginated query must return a Page, or an object with content');
}

/**
 * Walks the pages of a query, fetching each only when the loop asks for it. It can run again if
 * `first` can, or if `first` is a function that makes the query.
 *
 * @example
 * ```ts
 * for await (const issues of executor.execute(paginated(repo.issues()))) console.log(issues);
 * ```
 */
export function paginated<T>(first: Query<Pagelike<T>> | (() => Query<Pagelike<T>>)): Paginated<T> {
  if (typeof first !== 'function' && !(Symbol.iterator in Object(first))) {
    throw new UsageError('paginated() needs a query that returns a page');
  }
  const begin = (): Pagelike<T>['nextQuery'] => (typeof first === 'function' ? first() : first);
  return {
    async *[asyncExecution](context) {
      for (let query = begin(); query;) {
        const page = checkPage(await context.execute(query));
        yield page.content;
        query = page.nextQuery;
      }
    },
    *[syncExecution](context) {
      for (let query = begin(); query;) {
        const page = checkPage(context.execute(query));
        yield page.content;
        query = page.nextQuery;
      }
    },
  };
}
