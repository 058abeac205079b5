import { useMemo } from 'react';
import type { Operation } from '../../graphql/operation/operation';
import type { WatchOptions } from '../../state/store/options';
import type { DataOf, QueryState } from '../../state/store/watchers/states';
import { QueryReader } from './query-reader';
import { usePreviousData } from './use-previous-data';
import { useReader } from './use-reader';

/** Options of {@link useQuery}, {@link useSuspenseQuery} and {@link useConnection}. */
export interface UseQueryOptions extends WatchOptions {
  /** Sends nothing and gives no data, as when there is no operation. */
  readonly skip?: boolean | undefined;
  /** The milliseconds between refetches. A refetch is skipped if the query is still in flight. */
  readonly pollInterval?: number | undefined;
}

/** What {@link useQuery} gives. */
export interface UseQueryResult<Data, Result = Data> extends QueryState<Data> {
  /** The last `data` from before the query or its variables changed. */
  readonly previousData: Data | undefined;
  /** Sends the query again. A failure also appears in `error`, so you may ignore the promise. */
  readonly refetch: () => Promise<Result>;
}

/**
 * Watches a query, and fetches what the store lacks. You can build the query in every render.
 *
 * @example
 * ```ts
 * const { data, error, loading } = useQuery(schema.query(_ => _.issues({ state }, Row)));
 * ```
 */
export function useQuery<T>(
  query: Operation<T> | null | undefined | false,
  options?: UseQueryOptions,
): UseQueryResult<DataOf<T>, T> {
  const [{ reading, refetch }, { data, error, loading }] = useReader(
    QueryReader,
    'useQuery',
    query,
    options,
  );
  const previousData = usePreviousData(reading, data);
  return useMemo(
    () => ({ data, previousData, error, loading, refetch }) as UseQueryResult<DataOf<T>, T>,
    [data, previousData, error, loading, refetch],
  );
}
