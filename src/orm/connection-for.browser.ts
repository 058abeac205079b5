import { asyncExecution, type ExecutionContext } from '../query/execution';
import type { Connection, Resumable } from './connection';
import type { connectionFor as Eager } from './connection-for';

/** Fetches the paging code when a walk starts, so a mistake shows then, still before any request. */
export function connectionFor(...args: Parameters<typeof Eager>): unknown {
  let loading: Promise<Connection<unknown>> | undefined;
  const load = (): Promise<Connection<unknown>> =>
    (loading ??= import('./connection-for').then(eager => eager.connectionFor(...args)));
  return {
    [asyncExecution](context: ExecutionContext): unknown {
      let walk: Resumable = { cursor: args[3]?.cursor ?? null };
      async function* nodes(): AsyncGenerator {
        yield* (walk = (await load())[asyncExecution](context));
      }
      return Object.defineProperty(nodes(), 'cursor', { get: () => walk.cursor });
    },
    pages: () => ({
      async *[asyncExecution](context: ExecutionContext): AsyncGenerator {
        yield* (await load()).pages()[asyncExecution](context);
      },
    }),
  };
}
