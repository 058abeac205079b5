import type { HttpRequest } from './request';

/**
 * What a client knows of how a request was really sent, which may differ from what it was given.
 * `conditional` uses it to decide whether a response is safe to cache.
 */
export interface Receipt {
  /**
   * How much of the request the client could see:
   * - `whole`: the URL and headers are exactly those on the wire.
   * - `stock`: they went to a library that adds no credentials unless it is patched.
   * - `foreign`: they went to a user's own client.
   * - `none`: they went to something that may well add credentials.
   */
  readonly sight: 'whole' | 'stock' | 'foreign' | 'none';
  /**
   * What sent the request, such as an agent. It may have credentials, such as a client certificate.
   */
  readonly via?: unknown;
  readonly sent?: {
    readonly href: string;
    readonly headers: Iterable<readonly [string, unknown]>;
  };
}

/** Receipts by the request that a client was given. */
export const receipts = /* @__PURE__ */ new WeakMap<HttpRequest, Receipt>();
