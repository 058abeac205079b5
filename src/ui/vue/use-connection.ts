import { computed, type ComputedRef, type MaybeRefOrGetter } from 'vue';
import type { Connection } from '../../graphql/paging/connection';
import { type Followed, followQuery } from './follow-query';
import type { UseQueryOptions } from './query-options';
import { resultOf, type UseQueryResult } from './use-query';
import type { MaybeOperation } from './wanted';

/** What {@link useConnection} gives. Its `data` has all the pages so far in one list. */
export interface UseConnectionResult<Node, Data> extends UseQueryResult<Data> {
  /** The nodes of all loaded pages. It is empty until there is `data`. */
  readonly nodes: ComputedRef<readonly Node[]>;
  /** Whether `loadMore` may bring more. */
  readonly hasMore: ComputedRef<boolean>;
  /** Whether `loadPrevious` may bring rows before the first. */
  readonly hasPrevious: ComputedRef<boolean>;
  /** Whether the request in flight is one that `loadMore` or `loadPrevious` waits for. */
  readonly loadingMore: ComputedRef<boolean>;
  /**
   * Adds the next page and resolves with the data. On failure it sets `error` and resolves with
   * `undefined`.
   */
  readonly loadMore: () => Promise<Data | undefined>;
  /** Like `loadMore`, but adds the page before the first row. */
  readonly loadPrevious: () => Promise<Data | undefined>;
}

const NO_NODES = Object.freeze([]);

/** Watches a connection from `schema.paginate`, as one list that grows page by page. */
export function useConnection<Node, Data>(
  connection: MaybeOperation<Connection<Node, Data>>,
  options?: MaybeRefOrGetter<UseQueryOptions>,
): UseConnectionResult<Node, Data> {
  return connectionResultOf(followQuery('useConnection', connection, options));
}

export function connectionResultOf<Node, Data>(
  followed: Followed,
): UseConnectionResult<Node, Data> {
  const { state, loadMore, loadPrevious } = followed;
  return {
    ...resultOf(followed),
    nodes: computed(() => (state.value.nodes?.length ? state.value.nodes : NO_NODES)),
    hasMore: computed(() => !!state.value.hasMore),
    hasPrevious: computed(() => !!state.value.hasPrevious),
    loadingMore: computed(() => !!state.value.loadingMore),
    loadMore,
    loadPrevious,
  } as UseConnectionResult<Node, Data>;
}
