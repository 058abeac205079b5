// A store's latest requests, for `inspect`. A mutation's variables are not kept, since they may
// hold a password.
import type { Plan } from '../../../graphql/operation/plan';
import { fieldsByKey } from '../../../graphql/selection/checked-tree';
import { now } from '../../../platform';

const MAX_ENTRIES = 50;

/**
 * Why a request was sent.
 *
 * - `'missing'`, `'stale'`, `'maxAge'`: some of its data was not there, was stale, or was too old.
 * - `'policy'`: the store could have answered, but the fetch policy says to send.
 * - `'focus'`, `'online'`: the option `refetchOn`.
 * - Any other value names the call or option that asked for the request.
 */
export type Reason =
  | 'missing'
  | 'stale'
  | 'maxAge'
  | 'policy'
  | 'focus'
  | 'online'
  | 'poll'
  | 'refetch'
  | 'loadMore'
  | 'loadPrevious'
  | 'mutate'
  | 'subscribe';

/** One request, as `store.inspect` shows it. */
export interface InspectedRequest {
  /** The operation's kind, and its name or else its root fields, as in `query issues`. */
  readonly operation: string;
  /** Only for a query. */
  readonly variables?: Readonly<Record<string, unknown>>;
  readonly reason: Reason;
  /** `'failed'` includes a reply with GraphQL errors. */
  readonly status: 'pending' | 'done' | 'failed' | 'cancelled';
  /** In milliseconds since 1970. */
  readonly startedAt: number;
  /** In milliseconds; absent while it is pending. */
  readonly duration?: number;
}

export function labelOf({ kind, name, selected }: Plan): string {
  return `${kind} ${name ?? [...fieldsByKey(selected!.tree).keys()].join(', ')}`;
}

export class RequestLog {
  /** The oldest is first. */
  readonly entries: InspectedRequest[] = [];

  /** Logs a request and returns `sending`, which must resolve with the reply's errors, if any. */
  add<T>(plan: Plan, reason: Reason, sending: Promise<T>, signal?: AbortSignal): Promise<T> {
    const startedAt = now();
    const entry: InspectedRequest = {
      operation: labelOf(plan),
      ...(plan.kind === 'query' && { variables: plan.variables }),
      reason,
      status: 'pending',
      startedAt,
    };
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
    const end = (hasFailed: unknown): unknown =>
      Object.assign(entry, {
        status: signal?.aborted ? 'cancelled' : hasFailed ? 'failed' : 'done',
        duration: now() - startedAt,
      });
    sending.then(end, () => end(true));
    return sending;
  }
}
