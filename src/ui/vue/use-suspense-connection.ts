import type { ComputedRef, MaybeRefOrGetter } from 'vue';
import type { Connection } from '../../graphql/paging/connection';
import { followQuery } from './follow-query';
import type { UseQueryOptions } from './query-options';
import { connectionResultOf, type UseConnectionResult } from './use-connection';
import type { MaybeOperation } from './wanted';
import { whenReady } from './when-ready';

/** What {@link useSuspenseConnection} gives for a connection that cannot change. */
export interface UseSuspenseConnectionResult<Node, Data> extends UseConnectionResult<Node, Data> {
  /** A frozen snapshot. It becomes `undefined` only on `store.clear()`, so leave the page first. */
  readonly data: ComputedRef<Data>;
}

/**
 * `useConnection` for an async `setup` under `<Suspense>`. It resolves once the first page is
 * there.
 */
export function useSuspenseConnection<Node, Data>(
  connection: Connection<Node, Data>,
  options?: UseQueryOptions & { readonly skip?: undefined },
): Promise<UseSuspenseConnectionResult<Node, Data>>;
/** Vue suspends a component only once, so `data` is `undefined` while later variables load. */
export function useSuspenseConnection<Node, Data>(
  connection: MaybeOperation<Connection<Node, Data>>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): Promise<UseConnectionResult<Node, Data>>;
export async function useSuspenseConnection(
  connection: MaybeOperation<object>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): Promise<UseConnectionResult<unknown, unknown>> {
  const followed = followQuery('useSuspenseConnection', connection, options);
  return whenReady(followed, options, connectionResultOf(followed));
}
