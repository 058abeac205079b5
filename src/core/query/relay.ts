import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { checkFunctions } from './pipeline';
import type { Query } from './query';
import { relayed } from './relayed';
import { type AnySteps, wrapper } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/** Stands between a query and the network: given one request, it makes any number. */
export type Relay = (request: HttpRequest) => Query<HttpResponse>;

/**
 * Passes each request of a query through `relays`, the first being nearest to the query.
 *
 * @example
 * ```ts
 * const user = relay(retry({ limit: 5 }))(function* (name: string) {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 * ```
 */
export function relay(
  ...relays: readonly Relay[]
): QueryWrapper<[HttpRequest, HttpRequest], [HttpResponse, HttpResponse]>;
/** Lets a generator yield and be sent things of its own, which `through` turns into exchanges. */
export function relay<Yield, Sent>(
  through: (yielded: Yield) => Query<Sent>,
): QueryWrapper<[Yield, HttpRequest], [Sent, HttpResponse]>;
export function relay(...relays: readonly ((yielded: never) => AnySteps)[]): unknown {
  checkFunctions('relay', relays);
  return wrapper(function* (query) {
    for (const through of relays) query = relayed(query, yielded => through(yielded as never));
    return yield* query;
  });
}
