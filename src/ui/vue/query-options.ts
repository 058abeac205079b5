import { type MaybeRefOrGetter, toValue } from 'vue';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { checkInterval, checkPolicy } from '../../state/store/options';
import type { FetchPolicy } from '../../state/store/watchers/states';

/** Options of {@link useQuery} and {@link useConnection}. Each may be a ref or a getter. */
export interface UseQueryOptions {
  /** While true, the getter is not called, nothing is sent and there is no `data`. */
  readonly skip?: MaybeRefOrGetter<boolean | undefined>;
  /**
   * When to send a request, both at first and after the query changes. The default is
   * `'cache-first'`.
   */
  readonly policy?: MaybeRefOrGetter<FetchPolicy | undefined>;
  /** Milliseconds between refetches. The default, 0, is none. */
  readonly pollInterval?: MaybeRefOrGetter<number | undefined>;
}

const OPTION_NAMES: OptionNames<UseQueryOptions> = { skip: true, policy: true, pollInterval: true };

export type GivenOptions = MaybeRefOrGetter<UseQueryOptions | undefined>;

export function policyOf(options: GivenOptions): FetchPolicy {
  warnOfUnknownOptions('useQuery', toValue(options), OPTION_NAMES);
  return checkPolicy(toValue(toValue(options)?.policy) ?? 'cache-first');
}

export function intervalOf(options: GivenOptions): number {
  return checkInterval(toValue(toValue(options)?.pollInterval) ?? 0);
}
