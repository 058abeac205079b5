import type { Operation } from '../../graphql/operation/operation';
import type { FetchPolicy, QueryState } from '../../state/store/watchers/states';
import type { Store } from '../../state/store/store';

/** Fetches a query for server rendering, and resolves with its final state. */
export async function loadOnServer(
  store: Store,
  operation: object,
  policy: FetchPolicy,
): Promise<QueryState<unknown>> {
  const query = store.core.query(operation, 'useQuery');
  // Watched from now on, so that its data is not collected before `extract`.
  if (!query.isWatched) query.listen(() => {});
  try {
    // A server renders once, so `'cache-and-network'` must wait for the reply too.
    await store.fetch(operation as Operation<unknown>, {
      policy: policy === 'cache-first' ? policy : 'network-only',
    });
    return query.state;
  } catch (error) {
    return { ...query.state, error: error as Error, loading: false };
  }
}
