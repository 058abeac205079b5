import { partMissing } from '../../core/http/cannot-load';
import { asyncExecution, type ExecutionContext } from '../../core/query/execution';
import { downloadsCode } from '../../platform';
import { checkedConnection, type Connection, type Resumable, type WithErrors } from './connection';

type Arguments = Parameters<typeof checkedConnection>;

/** The walk over the connection that a selection holds. */
export function connectionFor<Node, Data>(...args: Arguments): Connection<Node, Data> {
  return (downloadsCode ? onDemand(args) : checkedConnection(...args)) as Connection<Node, Data>;
}

/** Fetches the paging code when a walk starts, so a mistake shows then, still before any request. */
function onDemand(args: Arguments): unknown {
  let loading: Promise<Connection<unknown>> | undefined;
  const load = (): Promise<Connection<unknown>> =>
    (loading ??= import('./connection')
      .catch(partMissing)
      .then(module => module.checkedConnection(...args)));
  return {
    [asyncExecution](context: ExecutionContext): unknown {
      let walk: Resumable & WithErrors = { cursor: args[3]?.cursor ?? null, errors: [] };
      async function* nodes(): AsyncGenerator {
        yield* (walk = (await load())[asyncExecution](context));
      }
      return Object.defineProperties(nodes(), {
        cursor: { get: () => walk.cursor },
        errors: { get: () => walk.errors },
      });
    },
    pages: () => ({
      async *[asyncExecution](context: ExecutionContext): AsyncGenerator {
        yield* (await load()).pages()[asyncExecution](context);
      },
    }),
  };
}
