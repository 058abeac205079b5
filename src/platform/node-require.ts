// An ES module bundle that holds CommonJS code, as esbuild makes, has no `require` for Node's own
// modules. The bundler's shim looks for a global `require` on each call, so one is defined
// temporarily while a module loads.

let hasRequire: boolean | undefined;

/** Runs `load`, whose `require` calls, and those of what it loads, then find Node's modules. */
export function withRequire<T>(load: () => T): T {
  if ((hasRequire ??= canRequire()) || 'require' in globalThis) return load();
  Object.assign(globalThis, { require: builtin });
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

function canRequire(): boolean {
  try {
    return !!require('node:events');
  } catch {
    return false;
  }
}

function builtin(id: string): object {
  const found = process.getBuiltinModule?.(id);
  if (found) return found;
  const hint = 'getBuiltinModule' in process ? '' : ' before Node 20.16';
  throw new Error(`An ES module bundle cannot require "${id}"${hint}`);
}
