import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { pipeline } from 'node:stream';
import { gzipSync } from 'node:zlib';
import type { Handler } from '../support/http-server';

// Larger than the buffers on its way, compressed or not.
const large = Buffer.from(Array.from({ length: 30_000 }, (_, i) => Math.sin(i)).join());
const zipped = gzipSync(large);
const digest = createHash('sha1').update(large).digest('hex');

/** Answers the requests of app/exchanges.ts. */
export const answer: Handler = async ({ url, headers, body }, response) => {
  if (url === '/echo') return response.setHeader('set-cookie', ['a=1', 'b=2']).end(body);
  if (url === '/large') return response.writeHead(200, { digest }).end(large);
  if (url === '/endless') return response.write('so far');
  if (url === '/zipped') {
    return response.writeHead(200, { digest, 'content-encoding': 'gzip' }).end(zipped);
  }
  try {
    const type = { 'content-type': headers['content-type']! };
    const fields = { hasLength: headers['content-length'] === String(body.length) };
    for (const [name, value] of await new Response(new Uint8Array(body), {
      headers: type,
    }).formData()) {
      fields[name] = typeof value === 'string' ? value : `${value.name}: ${await value.text()}`;
    }
    response.end(JSON.stringify(fields));
  } catch {
    response.end(JSON.stringify({ unreadable: String(body).slice(0, 100) }));
  }
};

/** A proxy that leads only to `origin`, by a tunnel or by forwarding. */
export async function startProxy(origin: string) {
  const { hostname: host, port } = new URL(origin);
  let uses = 0;
  const server = createServer((incoming, response) => {
    uses++;
    const { method, headers } = incoming;
    const path = new URL(incoming.url!).pathname;
    const outgoing = forward({ host, port, path, method, headers, agent: false }, reply =>
      pipeline(reply, response.writeHead(reply.statusCode!, reply.headers), () => {}),
    );
    pipeline(incoming, outgoing, () => {});
  });
  server.on('connect', (_, socket) => {
    uses++;
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connect(Number(port), host), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    uses: () => uses,
    close: () => server.close().closeAllConnections(),
  };
}
