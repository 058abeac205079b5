import { useEffect, useMemo, useSyncExternalStore } from 'react';
import { UsageError } from '../../core/http/errors';
import { checkPolicy } from '../../state/store/options';
import type { QueryReader, Reading, State } from './query-reader';
import { useScope } from './scope';
import type { UseQueryOptions } from './use-query';

/** A timer fires at once if its delay is longer. */
const MAX_DELAY = 2 ** 31 - 1;

/** Watches a query. The reader stays the same for as long as equal operations are given. */
export function useReader<Reader extends QueryReader>(
  Kind: new (reading: Reading) => Reader,
  caller: string,
  given: unknown,
  { skip, policy = 'cache-first', pollInterval = 0 }: UseQueryOptions = {},
): [Reader, State] {
  const { store, handover } = useScope(caller);
  checkPolicy(policy);
  if (typeof pollInterval !== 'number' || !(pollInterval >= 0))
    throw new UsageError('"pollInterval" is a number of milliseconds, or 0 for no polling.');
  const source = given ? store.hub.source(given, caller) : undefined;
  const key = source ? `${source.plan.errorPolicy} ${source.key}` : '';
  const isOn = !!source && !skip;
  const reader = useMemo(
    () => new Kind({ store, handover, caller, given, key, isOn, policy }),
    [store, key, isOn, policy],
  );
  const state = useSyncExternalStore(reader.subscribe, reader.getState, reader.getServerState);
  useEffect(() => {
    if (!pollInterval || !isOn) return;
    const timer = setInterval(() => reader.poll(), Math.min(pollInterval, MAX_DELAY));
    return () => clearInterval(timer);
  }, [reader, pollInterval]);
  return [reader, state];
}
