export function defaultSocket(): unknown {
  return globalThis.WebSocket;
}
