import { useMemo } from 'react';
import type { Connection } from '../../graphql/paging/connection';
import type { ConnectionState } from '../../state/store/watchers/states';
import { QueryReader } from './query-reader';
import { usePreviousData } from './use-previous-data';
import type { UseQueryOptions, UseQueryResult } from './use-query';
import { useReader } from './use-reader';

/** What {@link useConnection} gives. */
export interface UseConnectionResult<Node, Data>
  extends UseQueryResult<Data>, ConnectionState<Node, Data> {
  /**
   * Adds the next page to `nodes`. A failure also appears in `error`, so you may ignore the
   * promise.
   */
  readonly loadMore: () => Promise<Data>;
  /** Like `loadMore`, but adds the page before the first row. */
  readonly loadPrevious: () => Promise<Data>;
}

/**
 * Watches a connection from `schema.paginate`, as one list that grows page by page.
 *
 * @example
 * ```ts
 * const { nodes, hasMore, loadMore } = useConnection(
 *   schema.paginate(_ => _.issues({ first: 20 }, _ => _.nodes(Row)), 'issues'),
 * );
 * ```
 */
export function useConnection<Node, Data>(
  connection: Connection<Node, Data> | null | undefined | false,
  options?: UseQueryOptions,
): UseConnectionResult<Node, Data> {
  const [reader, state] = useReader(QueryReader, 'useConnection', connection, options);
  const { reading, refetch, loadMore, loadPrevious } = reader;
  const previousData = usePreviousData(reading, state.data);
  return useMemo(
    () =>
      ({ ...state, previousData, refetch, loadMore, loadPrevious }) as UseConnectionResult<
        Node,
        Data
      >,
    [state, previousData, refetch, loadMore, loadPrevious],
  );
}
