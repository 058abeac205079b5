import { useEffect, useMemo, useRef } from 'react';
import type { Cache } from '../../state/store/cache';
import type { Reading } from './query-reader';

/**
 * The last data that was shown before the operation changed, unless the store has been cleared
 * since.
 */
export function usePreviousData({ store, key, isOn }: Reading, data: unknown): unknown {
  const { cache } = store.core;
  const shown = useRef<{ cache: Cache; data: unknown }>(undefined);
  const previous = useMemo(() => shown.current, [key, isOn]);
  useEffect(() => {
    if (data !== undefined) shown.current = { cache, data };
  }, [cache, data]);
  return previous?.cache === cache ? previous.data : undefined;
}
