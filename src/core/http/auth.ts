import { UsageError } from './errors';
import type { HttpRequest } from './request';
import type { HttpResponse } from './response';

/** Adds credentials to a request. */
export interface AuthFunction {
  (request: HttpRequest): HttpRequest | PromiseLike<HttpRequest>;
  /** Whether a response other than a 401 says that the credentials have run out. */
  readonly isExpired?: (response: HttpResponse) => boolean;
  /**
   * Called with a request whose credentials were rejected. If it returns true, the request is
   * signed and sent once more, unless it may already have taken effect.
   */
  readonly expire?: (rejected: HttpRequest) => boolean;
  /**
   * @internal Whether the user has declared that a request rejected with this response did not run.
   */
  readonly mayReplay?: (response: HttpResponse) => boolean;
}

/** A user and password for basic authentication, or a function that adds credentials. */
export type Auth = readonly [user: string, password: string] | AuthFunction;

/** Basic authentication, in UTF-8 (RFC 7617). */
export function basicAuth(user: string, password: string): (request: HttpRequest) => HttpRequest {
  // An unset environment variable would otherwise be sent as the password "undefined".
  if (typeof user !== 'string' || typeof password !== 'string') {
    throw new UsageError('Basic auth needs a user and a password, as strings');
  }
  if (user.includes(':')) throw new UsageError('A basic-auth user name cannot hold a colon');
  const bytes = new TextEncoder().encode(`${user}:${password}`);
  const authorization = `Basic ${btoa(String.fromCharCode(...bytes))}`;
  return request => request.withHeaders({ authorization });
}

/**
 * Bearer-token authentication (RFC 6750).
 *
 * @example
 * ```ts
 * new Executor({ url, auth: bearer(token) });
 * ```
 */
export function bearer(token: string): (request: HttpRequest) => HttpRequest {
  // An unset environment variable would otherwise be sent as "Bearer undefined".
  if (!token || typeof token !== 'string') {
    throw new UsageError('bearer() needs a token, but it is empty or not a string');
  }
  const authorization = `Bearer ${token}`;
  return request => request.withHeaders({ authorization });
}
