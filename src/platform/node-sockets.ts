// Both packages are optional. Bundlers let one be missing only where `try` directly encloses it.
import { withRequire } from './node-require';
import type { Platform } from './platform';

/** The `ws` package, which can send headers and show a refusal; else the global class. */
export function socketClass(): unknown {
  return withRequire(() => {
    try {
      return require('ws');
    } catch {
      return globalThis.WebSocket;
    }
  });
}

export async function loadSocketClient(): ReturnType<Platform['loadSocketClient']> {
  try {
    return require('graphql-ws/client');
  } catch {
    return {};
  }
}
