import type { HttpRequest } from './request';

/** What a client knows of how a request went out, as that may differ from what it was given. */
export interface Receipt {
  /**
   * `whole`: the URL and headers are those on the wire. `stock`: they went to a library that adds no
   * credential unless it is patched. `foreign`: to a client of the user's. `none`: to something
   * that may well sign them.
   */
  readonly sight: 'whole' | 'stock' | 'foreign' | 'none';
  /** What carried it, which may have an identity of its own, such as a client certificate. */
  readonly via?: unknown;
  readonly sent?: {
    readonly href: string;
    readonly headers: Iterable<readonly [string, unknown]>;
  };
}

/** Receipts by the request that a client was given. */
export const receipts = /* @__PURE__ */ new WeakMap<HttpRequest, Receipt>();
