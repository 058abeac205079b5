import { type IncomingHttpHeaders, type ServerResponse, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { HttpRequest, HttpResponse, Query } from 'snugql/http';

/** A request as the server saw it. */
export interface Received {
  method: string;
  /** The path and query. */
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** Tells connections apart. */
  remotePort: number | undefined;
  /** Resolves when the response ends or its connection closes. */
  closed: Promise<void>;
}

export interface TestServer {
  /** The origin, with no trailing slash. */
  url: string;
  received: Received[];
  close(): Promise<void>;
}

/** Answers a request. `count` is 1 for the server's first. */
export type Handler = (request: Received, response: ServerResponse, count: number) => unknown;

/** Starts a server on a free loopback port. By default it answers "ok". */
export async function startServer(
  handle: Handler = (_, res) => res.end('ok'),
): Promise<TestServer> {
  const received: Received[] = [];
  const server = createServer((incoming, response) => {
    const closed = new Promise<void>(resolve => response.once('close', resolve));
    const { method = '', url = '', headers, socket } = incoming;
    buffer(incoming).then(
      body => {
        const request = { method, url, headers, body, remotePort: socket.remotePort, closed };
        return handle(request, response, received.push(request));
      },
      () => response.destroy(),
    );
  });
  await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received,
    close: () =>
      new Promise(resolve => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** Gives a `startServer` whose servers close after each test. Call it at the top of a file. */
export function useServers(): typeof startServer {
  const servers: TestServer[] = [];
  afterEach(() => Promise.all(servers.splice(0).map(server => server.close())));
  return async handle => {
    const server = await startServer(handle);
    servers.push(server);
    return server;
  };
}

/** A reusable query that sends `request` and returns the response. */
export function responseTo(request: HttpRequest): Query<HttpResponse> {
  return {
    *[Symbol.iterator]() {
      return yield request;
    },
  };
}

/** The error that `promise` rejects with. */
export function failureOf<E = Error>(promise: Promise<unknown>): Promise<E> {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection')),
    (error: unknown) => error as E,
  );
}
