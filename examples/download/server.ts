import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';

const MEGABYTE = Buffer.alloc(1_000_000, 'snugql');

/** Serves a file of this many megabytes, as fast as it is read, to whoever has the token. */
export async function startFileServer(megabytes: number) {
  const server = createServer((request, response) => {
    if (request.headers.authorization !== 'Bearer demo') return response.writeHead(401).end();
    response.writeHead(200, { 'content-length': megabytes * MEGABYTE.length });
    return Readable.from(Array<Buffer>(megabytes).fill(MEGABYTE)).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, close: () => void server.close() };
}
