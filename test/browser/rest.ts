// The plain HTTP endpoints behind the test page.
import type { RequestListener } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import type { Signals } from './signals';

export function restApi(signals: Signals): RequestListener {
  let tries = 0;
  return async (request, response) => {
    const { pathname, searchParams, search } = new URL(request.url!, 'http://site');
    const [, , route, argument] = pathname.split('/');
    const { method, headers } = request;
    const body = await text(request);
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', 'authorization, x-key');
    if (route === 'cookie') {
      response.setHeader('access-control-allow-origin', headers.origin ?? '*');
      response.setHeader('access-control-allow-credentials', 'true');
    }
    if (method === 'OPTIONS') return response.end();

    const routes = {
      echo: () => response.end(JSON.stringify({ method, search, headers, body })),
      status: () => response.writeHead(Number(argument), { 'x-reason': 'asked' }).end('As asked'),
      redirect: () =>
        response.writeHead(Number(argument), { location: searchParams.get('to')! }).end(),
      cookie: () => response.setHeader('set-cookie', `${argument}=1`).end(headers.cookie ?? ''),
      flaky: () => response.writeHead(++tries < 2 ? 503 : 200).end(`Try ${tries}`),
      busy: () =>
        response
          .writeHead(503, { 'retry-after': searchParams.get('until')! })
          .end(`Try ${++tries}`),
      silent: () => signals.give('arrived'),
      stalled: () => response.writeHead(200, { 'content-type': 'application/json' }).write('[1,'),
      endless: () => response.write(Buffer.alloc(200_000, 'x')),
      zipped: () =>
        response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(200_000))),
      reset: () => response.destroy(),
      cut: () => {
        response.writeHead(200, { 'content-type': 'application/json' }).write('[1,');
        response.socket!.end();
      },
      give: () => response.end(signals.give(argument)),
      until: () => signals.until(argument).then(() => response.end()),
    };
    routes[route]();
  };
}
