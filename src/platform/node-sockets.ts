// `ws` is optional. Bundlers accept a missing package only if its `require` is directly inside a
// `try`.
import { withRequire } from './node-require';

/**
 * The `ws` package, which can send headers and expose a refused upgrade, or else the global class.
 */
export function socketClass(): unknown {
  return withRequire(() => {
    try {
      return require('ws');
    } catch {
      return globalThis.WebSocket;
    }
  });
}
