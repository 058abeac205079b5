// Detects the host at run time, since each build runs on several kinds of host.

/**
 * Whether this is Deno, workerd or Vercel's edge runtime, where `fetch` is the host's own HTTP
 * client. axios would need more permissions in Deno, and a recent version of workerd.
 */
export function isFetchRuntime(): boolean {
  return ['Deno', 'WebSocketPair', 'EdgeRuntime'].some(name => name in globalThis);
}

/** Whether this is workerd, where a socket serves only the incoming request that opened it. */
export function isolatesRequests(): boolean {
  return 'WebSocketPair' in globalThis;
}

/** Whether the host adds cookies to requests by itself, as browsers and React Native do. */
export function hasCookieJar(): boolean {
  return inBrowser() || 'XMLHttpRequest' in globalThis;
}

/**
 * Whether this is a page or a web worker. Those hide a redirect's status and location from scripts,
 * so only the browser can follow it. workerd has a global `origin` too.
 */
export function inBrowser(): boolean {
  return typeof origin === 'string' && !isFetchRuntime();
}
