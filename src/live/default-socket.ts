/** The `ws` package, which can send headers and show a refusal; else the global class, if any. */
export function defaultSocket(): unknown {
  try {
    return require('ws');
  } catch {
    return globalThis.WebSocket;
  }
}
