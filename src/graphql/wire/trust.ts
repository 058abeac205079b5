// How the rest of the library finds out that a client sends only trusted documents. The code is in
// the mark itself, so a page that has no such client holds none of it.
import type { HttpClient } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';

export const TRUST = /* @__PURE__ */ Symbol.for('snugql.trustedDocuments');

/** What a client that `trustedDocuments` has made offers. */
export interface Trust {
  /** Has another wrapper see ids, and never texts, wherever it stands. */
  around(client: HttpClient): HttpClient;
  /** A subscription for a transport that does not go through the client. */
  forSocket(request: HttpRequest): HttpRequest;
  /** Throws if these errors say that the server did not take the id. */
  check(errors: readonly unknown[], response: HttpResponse): void;
  /** The same for a failure that ends a subscription. */
  checkFailure(error: unknown): void;
}

/** @param client As the user gave it, since tracing puts a client of its own around that. */
export function trustOf(client: object | undefined): Trust | undefined {
  return (client as { [TRUST]?: Trust } | undefined)?.[TRUST];
}
