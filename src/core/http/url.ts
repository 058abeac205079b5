import { type Params, inOrder } from './params';

/** Whether `url` names its own host. `users:batchGet` does not, though it parses as a scheme. */
export function isAbsolute(url: string): boolean {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(url);
}

/** Parses an http or https URL, or gives `undefined`: the parser's own error quotes its input. */
export function parseHttpUrl(url: string, base?: string): URL | undefined {
  try {
    const parsed = new URL(url, base);
    return /^https?:$/.test(parsed.protocol) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** `encodeURIComponent`, which by itself would throw on a lone surrogate. */
export function encodeComponent(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
}

function splitQuery(url: string): [path: string, query: string] {
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(url)!;
  return [path, query];
}

function withQuery(path: string, parts: string[]): string {
  const query = parts.filter(Boolean).join('&');
  return query ? `${path}?${query}` : path;
}

/** Appends a relative `url` to `base` with one slash between, keeping the query of both. */
export function joinUrl(base: string, url: string): string {
  if (!url) return base;
  if (!base || isAbsolute(url)) return url;
  const [head, baseQuery] = splitQuery(base);
  const [tail, query] = splitQuery(url);
  const path = tail ? `${head.replace(/\/$/, '')}/${tail.replace(/^\//, '')}` : head;
  return withQuery(path, [baseQuery, query]);
}

/** Writes `params` into `url`, in place of those of the same name that it has. */
export function addParams(url: string, params: Params): string {
  const entries = inOrder(params);
  if (!entries.length) return url;
  const added = new URLSearchParams();
  for (const [name, value] of entries) {
    for (const item of [value ?? []].flat()) added.append(name, String(item));
  }
  const [path, query] = splitQuery(url);
  // What stays is not encoded again, which would break a signed URL.
  const kept = query
    .split('&')
    .filter(pair => ![...new URLSearchParams(pair).keys()].some(name => added.has(name)));
  return withQuery(path, [...kept, String(added)]);
}

/**
 * The segments of a URL's path that look like secret keys, as in the URLs of webhooks and gateways.
 */
export function keysInPath(url: string): string[] {
  const path = splitQuery(url)[0].replace(/^[^/]*\/\/[^/]*/, '');
  return path.split('/').filter(segment => segment.length >= 20 && /\d/.test(segment));
}

/** `url` without the parts that carry secrets: userinfo, keys in the path, query and fragment. */
export function redactUrl(url: string): string {
  const bare = splitQuery(url)[0].replace(/\/\/[^/]*@/, '//');
  const keys = keysInPath(bare);
  return bare.replace(/[^/]+/g, segment => (keys.includes(segment) ? '***' : segment));
}
