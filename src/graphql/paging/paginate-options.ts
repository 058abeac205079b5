import { UsageError } from '../../core/http/errors';
import type { OperationOptions } from '../operation/plan';

/**
 * How to page a list that is not a Relay connection. Each style names the argument that selects the
 * page. Use dots if that is inside an input, as in `{ offset: 'options.skip' }`.
 */
export type PageBy =
  | {
      readonly token: string;
      /**
       * The field that holds the next token, if snugql cannot tell by its name. It may be dotted.
       */
      readonly next?: string;
      readonly offset?: undefined;
      readonly page?: undefined;
    }
  | { readonly offset: string; readonly token?: undefined; readonly page?: undefined }
  | { readonly page: string; readonly token?: undefined; readonly offset?: undefined };

/** How to page a Relay connection that takes its arguments inside an input. */
export interface PageByCursor {
  /** The dotted name of the `after` argument, as in `'paging.after'`. */
  readonly cursor: string;
  readonly token?: undefined;
  readonly offset?: undefined;
  readonly page?: undefined;
}

/** Options of `schema.paginate`. */
export interface PaginateOptions extends OperationOptions {
  /** Where to resume: the `cursor` of an earlier run. */
  readonly cursor?: string | null;
  /**
   * How the list is paged. Without this option, the path must lead to a Relay connection.
   *
   * - If several lists are selected, `nodes`, `edges` or `items` is the one that is paged.
   * - The argument is set on the last field of the path that has it, and starts at its default, if
   *   any. For a server that counts pages from 0, pass `page: 0` in the selection.
   * - No page size is added, and a short page does not end the list. With `page`, five empty pages
   *   in a row end it, even if the server says that there are more.
   *
   * A server that ignores the argument causes an error. If a page by offset or number equals the
   * first or the previous page, one extra request checks whether the rows only look alike. With a
   * token, equal pages fail at once if their rows have an `id`, and otherwise after 100 of them.
   */
  readonly by?: PageBy | PageByCursor;
}

const KINDS = ['token', 'offset', 'page', 'cursor'] as const;

export interface CheckedBy {
  readonly kind: (typeof KINDS)[number];
  readonly argument: string;
  readonly next?: string;
}

export function checkBy(by: PageBy | PageByCursor): CheckedBy {
  const given = new Map(Object.entries(by).filter(([, name]) => name !== undefined));
  const kind = KINDS.find(name => given.has(name));
  const size = kind === 'token' && given.has('next') ? 2 : 1;
  if (!kind || given.size !== size || [...given.values()].some(name => typeof name !== 'string')) {
    throw new UsageError(
      `The option "by" names one argument, as in { token: 'nextToken' }, { offset: 'offset' } or { page: 'page' }.`,
    );
  }
  return { kind, argument: given.get(kind)!, next: given.get('next') };
}

export function refuseCursor(kind: CheckedBy['kind']): never {
  throw new UsageError(`The option "cursor" does not come from a walk by ${kind}.`);
}
