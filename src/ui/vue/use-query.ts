import type { ComputedRef, MaybeRefOrGetter } from 'vue';
import type { Operation } from '../../graphql/operation/operation';
import type { DataOf } from '../../state/store/watchers/states';
import { type Followed, followQuery } from './follow-query';
import type { UseQueryOptions } from './query-options';
import { refsOf } from './refs-of';
import type { MaybeOperation } from './wanted';

/** What {@link useQuery} gives. A component renders again only for the refs that it reads. */
export interface UseQueryResult<Data> {
  /** A frozen snapshot for the present variables; `undefined` until there is one. */
  readonly data: ComputedRef<Data | undefined>;
  /** The last `data` from before the query or its variables changed. */
  readonly previousData: ComputedRef<Data | undefined>;
  /** What the latest request failed with. With GraphQL errors there may be `data` too. */
  readonly error: ComputedRef<Error | undefined>;
  /** Whether a request for the query is in flight. */
  readonly loading: ComputedRef<boolean>;
  /**
   * Sends the query again and resolves with its data. On failure it sets `error` and resolves with
   * `undefined`.
   */
  readonly refetch: () => Promise<Data | undefined>;
}

export function resultOf<Data>({ state, previousData, refetch }: Followed): UseQueryResult<Data> {
  return { ...refsOf(state), previousData, refetch } as UseQueryResult<Data>;
}

/**
 * Watches a query, and fetches what the store lacks. A server waits for it before rendering.
 *
 * @example
 * ```ts
 * const { data, error, loading } = useQuery(() => schema.query(_ => _.issue({ id: props.id }, Issue)));
 * ```
 */
export function useQuery<T>(
  query: MaybeOperation<Operation<T>>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): UseQueryResult<DataOf<T>> {
  return resultOf(followQuery('useQuery', query, options));
}
