import type { Platform } from './platform';

export function socketClass(): unknown {
  return globalThis.WebSocket;
}

export async function loadSocketClient(): ReturnType<Platform['loadSocketClient']> {
  // Bundlers let a missing package pass only when it is imported inside `try`.
  try {
    return await import('graphql-ws/client');
  } catch {
    return {};
  }
}
