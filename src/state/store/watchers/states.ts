import type { PartialResult } from '../../../graphql/operation/operation';

/**
 * When a query is sent. `'cache-first'` sends it only if data is missing, stale or too old. The
 * others always send it.
 */
export type FetchPolicy = 'cache-first' | 'cache-and-network' | 'network-only';

/** An operation's data, whatever its error policy. */
export type DataOf<Result> = [Result] extends [PartialResult<infer Data>]
  ? 0 extends 1 & Result
    ? Result
    : Data
  : Result;

/** What is known of a query at one moment. It is the same object until one of its members changes. */
export interface QueryState<Data> {
  /** A frozen snapshot; `undefined` until there is one. */
  readonly data: Data | undefined;
  /** What the latest request failed with. With GraphQL errors there may be `data` too. */
  readonly error: Error | undefined;
  /** Whether a request for the query is in flight. */
  readonly loading: boolean;
}

/** The state of a connection. Its `data` has the rows of all loaded pages in one list. */
export interface ConnectionState<Node, Data> extends QueryState<Data> {
  /** The nodes of all loaded pages. */
  readonly nodes: readonly Node[];
  /** Whether `loadMore` may bring more. */
  readonly hasMore: boolean;
  /** Whether `loadPrevious` may bring rows before the first. */
  readonly hasPrevious: boolean;
  /** Whether the request in flight is one that `loadMore` or `loadPrevious` waits for. */
  readonly loadingMore: boolean;
}

export function sameState(a: object | undefined, b: object): boolean {
  return (
    !!a && Object.entries(b).every(([key, value]) => (a as Record<string, unknown>)[key] === value)
  );
}
