// What ties a request to the manager or the store that waits for its reply.
import type { HttpRequest } from '../../core/http/request';
import type { RequestTag } from '../../core/query/request-tag';
import type { ReplyReader } from './reply-reader';

// One clock for all stores and managers, so that a time can be taken before its reader is known.
let time = 0;

/** Advances the logical clock that orders requests, events and writes, and gives the new time. */
export function tick(): number {
  return ++time;
}

export interface Tag extends RequestTag {
  /**
   * When the request was sent, by `tick`. A request that joins another takes that one's time, and a
   * subscription takes the time at which the event that is being read arrived.
   */
  sent: number;
  /** The request must not join a shared request that was sent before this time. */
  readonly earliest: number;
  readonly read?: ReplyReader;
  /** Whether an object that `read` returned has since been found to be deleted. */
  readonly isGone?: (loaded: unknown) => boolean;
}

export function tagOf(request: HttpRequest | undefined): Tag | undefined {
  return request?.hints.tag as Tag | undefined;
}
