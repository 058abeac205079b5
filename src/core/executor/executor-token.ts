import { UsageError } from '../http/errors';

/**
 * An injection token for one of several executors. The same name always gives the same token.
 * With one API, use the `Executor` class itself.
 *
 * @example
 * ```ts
 * container.registerInstance(executorToken('github'), new Executor({ url, auth }));
 * ```
 */
export function executorToken(name: string): symbol {
  if (!name) throw new UsageError('executorToken() needs a name');
  return Symbol.for(`snugql.Executor:${name}`);
}
