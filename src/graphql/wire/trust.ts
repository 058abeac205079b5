// How the rest of the library finds out that a client sends only trusted documents. The client
// carries the code for that under this symbol, so a bundle without such a client has none of it.
import type { HttpClient } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';

export const TRUST = /* @__PURE__ */ Symbol.for('snugql.trustedDocuments');

/** What a client that `trustedDocuments` has made offers. */
export interface Trust {
  /** Wraps another wrapper, so that it sees only ids even if it is outside `trustedDocuments`. */
  around(client: HttpClient): HttpClient;
  /** Replaces a subscription's text with its id, for a transport that bypasses the client. */
  forSocket(request: HttpRequest): HttpRequest;
  /** Throws if these errors say that the server did not take the id. */
  check(errors: readonly unknown[], response: HttpResponse): void;
  /** Like `check`, for an error that ends a subscription. */
  checkFailure(error: unknown): void;
}

/** @param client The client as the user gave it, and not the one that tracing wraps around it. */
export function trustOf(client: object | undefined): Trust | undefined {
  return (client as { [TRUST]?: Trust } | undefined)?.[TRUST];
}
