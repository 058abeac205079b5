import { type IncomingMessage, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';

/** Gives a function that starts a proxy on loopback, which `handle` answers each CONNECT for. */
export function useProxies() {
  const closers: (() => void)[] = [];
  afterEach(() => closers.splice(0).forEach(close => close()));
  return async (handle: (socket: Duplex, request: IncomingMessage) => unknown) => {
    const connects: IncomingMessage[] = [];
    const server = createServer().on('connect', (request, socket) => {
      connects.push(request);
      closers.push(() => socket.destroy());
      handle(
        socket.on('error', () => {}),
        request,
      );
    });
    closers.push(() => server.close());
    await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve));
    return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, connects };
  };
}
