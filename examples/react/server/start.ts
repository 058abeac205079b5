// The board's GraphQL server. It uses nothing from snugql.
import { EventEmitter, on, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { createSchema, createYoga } from 'graphql-yoga';
import { Board } from './board';
import { USERS } from './seed';

export interface Delays {
  /** Is awaited before a mutation is carried out. */
  beforeChange?: () => unknown;
  /** Is awaited between a mutation's event and its reply. */
  beforeReply?: () => unknown;
}

/** @param manifest The texts by their hashes. If it is given, nothing else is run. */
export async function startBoard(delays: Delays = {}, manifest?: ReadonlyMap<string, string>) {
  const board = new Board();
  const events = new EventEmitter().setMaxListeners(0);

  function mutation<Args>(run: (args: Args) => { kind: string; issue: object }) {
    return async (_: unknown, args: Args) => {
      await delays.beforeChange?.();
      const change = { ...structuredClone(run(args)), columns: board.columns(), query: {} };
      events.emit('change', change);
      await delays.beforeReply?.();
      return change;
    };
  }

  const resolvers = {
    Query: {
      viewer: () => USERS[0],
      columns: () => board.columns(),
      issue: (_: unknown, { id }: { id: string }) => board.find(id),
      issues: (_: unknown, args: object) => board.page(args),
    },
    Mutation: {
      createIssue: mutation(board.create.bind(board)),
      updateIssue: mutation(board.update.bind(board)),
      deleteIssue: mutation(board.delete.bind(board)),
    },
    Subscription: {
      changed: {
        subscribe: () => on(events, 'change'),
        resolve: ([change]: unknown[]) => change,
      },
    },
  };

  const typeDefs = readFileSync(require.resolve('../schema.graphql'), 'utf8');
  const plugins = manifest && [
    usePersistedOperations({ getPersistedOperation: id => manifest.get(id) ?? null }),
  ];
  const yoga = createYoga({
    schema: createSchema({ typeDefs, resolvers }),
    plugins,
    logging: false,
  });
  const server = createServer(yoga).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    board,
    listeners: () => events.listenerCount('change'),
    close: () => new Promise(resolve => server.close(resolve).closeAllConnections()),
  };
}
