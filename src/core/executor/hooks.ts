import { UsageError } from '../http/errors';
import { isThenable } from '../http/thenable';
import type { OptionNames } from '../http/unknown-options';
import type { Hooks } from '../query/execute-options';

type Hook = (...args: unknown[]) => unknown;

export const HOOK_NAMES: OptionNames<Hooks> = {
  request: true,
  response: true,
  retry: true,
  error: true,
};

/**
 * Takes each hook from the first of `sources` that names it, and binds it, since it may be a
 * method.
 */
function collect(sources: Hooks[], make: (hook: Hook, name: string) => Hook): Hooks {
  const hooks: Record<string, Hook> = {};
  for (const name of Object.keys(HOOK_NAMES) as (keyof Hooks)[]) {
    const source = sources.find(one => name in Object(one));
    const hook = source?.[name] as Hook | undefined;
    if (!hook) continue;
    if (typeof hook !== 'function') throw new UsageError(`hooks.${name} must be a function`);
    hooks[name] = make(hook.bind(source), name);
  }
  return hooks;
}

/** `overrides` on top of `base`, by name. As with headers, `undefined` removes one. */
export function mergeHooks(base: Hooks, overrides: Hooks): Hooks {
  return collect([overrides, base], hook => hook);
}

/**
 * Wraps `hooks` so that a rejection is logged. Nobody awaits a hook, so it would otherwise end the
 * process.
 */
export function guardHooks(hooks: Hooks): Hooks {
  return collect([hooks], (hook, name) => (...args) => {
    const result = hook(...args);
    if (!isThenable(result)) return;
    result.then(undefined, error => console.error(`snugql: hooks.${name} failed:`, error));
  });
}
