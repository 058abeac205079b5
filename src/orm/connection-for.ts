import { Connection } from './connection';
import { planConnection } from './connection-plan';

/** Checks a selection of a connection, and gives the walk over it. */
export function connectionFor<Node, Data>(
  ...args: Parameters<typeof planConnection>
): Connection<Node, Data> {
  return new Connection(planConnection(...args));
}
