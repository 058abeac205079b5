import type { HttpResponse } from '../http/response';

/** Where `conditional` keeps responses, by URL. A `Map` will do, or an LRU cache. */
export interface ResponseCache {
  get(url: string): HttpResponse | undefined;
  set(url: string, response: HttpResponse): unknown;
  delete(url: string): unknown;
}

const BUDGET = 33_554_432;

// The allowance for headers bounds the number of empty responses too.
const weigh = (response: HttpResponse): number => response.content.length + 4096;

/** A cache of 32 MiB that drops what was stored longest ago. */
export function defaultResponseCache(): ResponseCache {
  const entries = new Map<string, HttpResponse>();
  let size = 0;

  function drop(url: string): void {
    const held = entries.get(url);
    if (held) size -= weigh(held);
    entries.delete(url);
  }

  function set(url: string, response: HttpResponse): void {
    drop(url);
    if (weigh(response) > BUDGET) return;
    entries.set(url, response);
    size += weigh(response);
    for (const oldest of entries.keys()) {
      if (size <= BUDGET) break;
      drop(oldest);
    }
  }

  return { get: url => entries.get(url), set, delete: drop };
}
