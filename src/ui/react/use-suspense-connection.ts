import { useMemo } from 'react';
import type { Connection } from '../../graphql/paging/connection';
import type { UseConnectionResult } from './use-connection';
import type { UseQueryOptions } from './use-query';
import { useSuspenseReader } from './use-suspense-reader';

/** What {@link useSuspenseConnection} gives. */
export interface UseSuspenseConnectionResult<Node, Data> extends Omit<
  UseConnectionResult<Node, Data>,
  'data' | 'previousData'
> {
  readonly data: Data;
}

/**
 * Watches a connection from `schema.paginate`, and suspends until its first page has loaded. Later
 * pages do not suspend.
 *
 * @example
 * ```ts
 * const { nodes, hasMore, loadMore, loadingMore } = useSuspenseConnection(issues);
 * ```
 */
export function useSuspenseConnection<Node, Data>(
  connection: Connection<Node, Data>,
  options?: UseQueryOptions & { readonly skip?: false },
): UseSuspenseConnectionResult<Node, Data>;
/** If the connection may be skipped, `data` may be `undefined`. */
export function useSuspenseConnection<Node, Data>(
  connection: Connection<Node, Data> | null | undefined | false,
  options?: UseQueryOptions,
): UseSuspenseConnectionResult<Node, Data | undefined>;
export function useSuspenseConnection(
  connection: unknown,
  options?: UseQueryOptions,
): UseSuspenseConnectionResult<unknown, unknown> {
  const [reader, state] = useSuspenseReader('useSuspenseConnection', connection, options);
  const { refetch, loadMore, loadPrevious } = reader;
  return useMemo(() => ({ ...state, refetch, loadMore, loadPrevious }), [state, reader]);
}
