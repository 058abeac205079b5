// In Deno, reading the environment would prompt for a permission.
const isNext = !('Deno' in globalThis) && !!process.env.NEXT_RUNTIME;

/** With `cacheComponents`, Next.js refuses to prerender a page that calls `Date.now`. */
export function now(): number {
  return isNext ? Math.round(performance.timeOrigin + performance.now()) : Date.now();
}
