import { useEffect, useReducer, useRef } from 'react';

/** A value that changes on this many renders in a row is taken to be written inline. */
const INLINE_AFTER = 3;

/**
 * Counts how often `value` has been replaced on purpose, as `useCallback` does when a dependency
 * changes. A value that is written inline is new on every render, and never counts. To tell the two
 * apart, the component is rendered once more after a change.
 *
 * @param owner A change of `value` does not count if `owner` changes with it.
 */
export function useReplacements(value: unknown, owner: unknown): number {
  const [count, add] = useReducer((sum: number) => sum + 1, 0);
  const [, renderAgain] = useReducer((sum: number) => sum + 1, 0);
  const seen = useRef({ owner, inUse: value, latest: value, changesInARow: 0 });
  useEffect(() => {
    const state = seen.current;
    const hasChanged = value !== state.latest;
    state.latest = value;
    if (owner !== state.owner) Object.assign(state, { owner, inUse: value });
    else if (hasChanged) {
      if (++state.changesInARow < INLINE_AFTER) renderAgain();
    } else {
      state.changesInARow = 0;
      if (value !== state.inUse) add();
      state.inUse = value;
    }
  });
  return count;
}
