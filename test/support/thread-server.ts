import { once } from 'node:events';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import type { Handler, Received, TestServer } from './http-server';

const source = (handle: Handler) => `
  const { parentPort, workerData: log } = require('node:worker_threads');
  const { buffer } = require('node:stream/consumers');
  const handle = ${handle};
  let count = 0;
  const server = require('node:http').createServer(async (incoming, response) => {
    const { method, url, headers, socket: { remotePort } } = incoming;
    const request = { method, url, headers, remotePort, body: await buffer(incoming) };
    const index = count++;
    log.postMessage(request);
    response.once('close', () => log.postMessage(index));
    handle(request, response, count);
  });
  server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
`;

async function startThreadServer(handle: Handler): Promise<TestServer> {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(source(handle), {
    eval: true,
    workerData: port2,
    transferList: [port2],
  });
  const received: Received[] = [];
  const closers: (() => void)[] = [];

  function note(message: number | Received): void {
    if (typeof message === 'number') return closers[message]!();
    const closed = new Promise<void>(resolve => closers.push(resolve));
    received.push({ ...message, body: Buffer.from(message.body), closed });
  }
  port1.on('message', note);

  // A test that has just been blocked has had no turn of the event loop in which to hear.
  const upToDate = new Proxy(received, {
    get(list, key) {
      for (let next; (next = receiveMessageOnPort(port1));) note(next.message);
      return Reflect.get(list, key);
    },
  });
  const [port] = await once(worker, 'message');
  return {
    url: `http://127.0.0.1:${port}`,
    received: upToDate,
    close: async () => void (await worker.terminate()),
  };
}

/**
 * As `useServers`, but each server has a thread of its own, so it can answer a blocked test. The
 * handler is sent as text, and so can use nothing from around it but `require`.
 */
export function useThreadServers(): (handle?: Handler) => Promise<TestServer> {
  const servers: TestServer[] = [];
  afterEach(() => Promise.all(servers.splice(0).map(server => server.close())));
  return async (handle = (_, res) => res.end('ok')) => {
    const server = await startThreadServer(handle);
    servers.push(server);
    return server;
  };
}
