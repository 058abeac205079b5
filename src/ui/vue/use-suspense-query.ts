import type { ComputedRef, MaybeRefOrGetter } from 'vue';
import type { Operation } from '../../graphql/operation/operation';
import type { DataOf } from '../../state/store/watchers/states';
import { followQuery } from './follow-query';
import type { UseQueryOptions } from './query-options';
import { resultOf, type UseQueryResult } from './use-query';
import type { MaybeOperation } from './wanted';
import { whenReady } from './when-ready';

/** What {@link useSuspenseQuery} gives for a query that cannot change. */
export interface UseSuspenseQueryResult<Data> extends UseQueryResult<Data> {
  /** A frozen snapshot. It becomes `undefined` only on `store.clear()`, so leave the page first. */
  readonly data: ComputedRef<Data>;
}

/**
 * `useQuery` for an async `setup` under `<Suspense>`. It resolves once there is data, and rejects if
 * the request brings none.
 */
export function useSuspenseQuery<T>(
  query: Operation<T>,
  options?: UseQueryOptions & { readonly skip?: undefined },
): Promise<UseSuspenseQueryResult<DataOf<T>>>;
/** Vue suspends a component only once, so `data` is `undefined` while later variables load. */
export function useSuspenseQuery<T>(
  query: MaybeOperation<Operation<T>>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): Promise<UseQueryResult<DataOf<T>>>;
export async function useSuspenseQuery(
  query: MaybeOperation<object>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): Promise<UseQueryResult<unknown>> {
  const followed = followQuery('useSuspenseQuery', query, options);
  return whenReady(followed, options, resultOf(followed));
}
