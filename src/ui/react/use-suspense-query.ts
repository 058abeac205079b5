import { useMemo } from 'react';
import type { Operation } from '../../graphql/operation/operation';
import type { DataOf } from '../../state/store/watchers/states';
import type { UseQueryOptions } from './use-query';
import { useSuspenseReader } from './use-suspense-reader';

/** What {@link useSuspenseQuery} gives. */
export interface UseSuspenseQueryResult<Data, Result = Data> {
  readonly data: Data;
  /** The failure of a later request, or the errors that `errorPolicy: 'all'` let through. */
  readonly error: Error | undefined;
  /** Whether the query is being fetched again, so that `data` may be old. */
  readonly loading: boolean;
  /** Sends the query again, without suspending. You may ignore the promise. */
  readonly refetch: () => Promise<Result>;
}

/**
 * Watches a query, and suspends until there is data. A failure before then goes to the nearest
 * error boundary.
 *
 * @example
 * ```ts
 * const { data } = useSuspenseQuery(schema.query(_ => _.issue({ id }, Detail)));
 * ```
 */
export function useSuspenseQuery<T>(
  query: Operation<T>,
  options?: UseQueryOptions & { readonly skip?: false },
): UseSuspenseQueryResult<DataOf<T>, T>;
/** If the query may be skipped, `data` may be `undefined`. */
export function useSuspenseQuery<T>(
  query: Operation<T> | null | undefined | false,
  options?: UseQueryOptions,
): UseSuspenseQueryResult<DataOf<T> | undefined, T>;
export function useSuspenseQuery(
  query: unknown,
  options?: UseQueryOptions,
): UseSuspenseQueryResult<unknown> {
  const [{ refetch }, { data, error, loading }] = useSuspenseReader(
    'useSuspenseQuery',
    query,
    options,
  );
  return useMemo(() => ({ data, error, loading, refetch }), [data, error, loading, refetch]);
}
