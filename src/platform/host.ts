/**
 * Whether this is a page or a web worker. Those hide a redirect's status and location from scripts,
 * so only the browser can follow it. Node and edge runtimes have no global `origin`.
 */
export function inBrowser(): boolean {
  return typeof origin === 'string';
}
