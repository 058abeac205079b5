import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createSchema, createYoga, type Plugin } from 'graphql-yoga';

export interface GraphQLServer {
  url: string;
  /** The parameters and headers of each operation so far. */
  received: { query?: string; variables?: any; headers: Headers }[];
}

/** A graphql-yoga server on loopback for one test file. Call it at the top of the file. */
export function useGraphQLServer(typeDefs: string, resolvers: any, plugins: Plugin[] = []) {
  const handle: GraphQLServer = { url: '', received: [] };
  const record: Plugin = {
    onParams: ({ params, request }) => {
      handle.received.push({ ...params, headers: request.headers });
    },
  };
  const schema = createSchema({ typeDefs, resolvers });
  const server = createServer(
    createYoga({ schema, logging: false, plugins: [record, ...plugins] }),
  );
  beforeAll(async () => {
    await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve));
    handle.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  });
  beforeEach(() => {
    handle.received.length = 0;
  });
  afterAll(() => {
    server.closeAllConnections();
    return new Promise(resolve => server.close(resolve));
  });
  return handle;
}
