import axios from 'axios';
import {
  type ExecutionContext,
  GET,
  HEAD,
  type HttpRequest,
  LimitError,
  TransportError,
  asyncExecution,
  axiosClient,
  execute,
  executeSync,
} from 'snugql/http';
import { syncClient, undiciClient } from 'snugql/node';
import { type Handler, responseTo } from '../../support/http-server';
import { useThreadServers } from '../../support/thread-server';

const serve = useThreadServers();
const TEXT = Array.from({ length: 3000 }, (_, i) => i * i).join();
const CODINGS = ['gzip', 'deflate', 'raw', 'br'];
if ('zstdCompressSync' in require('node:zlib')) CODINGS.push('zstd');

/** Answers /STATUS/CODING/END with the bytes up to END, and no length. */
const closing: Handler = (request, res) => {
  const [, status, coding, end] = request.url.split('/');
  const name = { raw: 'deflateRaw', br: 'brotliCompress', zstd: 'zstdCompress' }[coding] ?? coding;
  const text = Array.from({ length: 3000 }, (_, i) => i * i).join();
  const body = require('node:zlib')[`${name}Sync`](text);
  const encoding = coding === 'raw' ? 'deflate' : coding;
  res.socket!.write(
    `HTTP/1.1 ${status} X\r\nConnection: close\r\nContent-Encoding: ${encoding}\r\n\r\n`,
  );
  res.socket!.end(body.subarray(0, Number(end)));
};

const intercepted = axios.create();
intercepted.interceptors.response.use(response => response);

const ways = {
  send: (request: HttpRequest, options: object) => execute(responseTo(request), options),
  stream: (request: HttpRequest, options: object) =>
    execute(
      {
        [asyncExecution]: async (context: ExecutionContext) =>
          (await context.stream(request)).read(),
      },
      options,
    ),
  block: async (request: HttpRequest, options: object) => executeSync(responseTo(request), options),
};

test.each([
  ['axiosClient()', 'send', axiosClient()],
  ['axiosClient()', 'stream', axiosClient()],
  ['an axios instance', 'send', axios.create()],
  ['an axios instance with an interceptor', 'send', intercepted],
  ['an axios instance with an interceptor', 'stream', intercepted],
  ['undiciClient()', 'send', undiciClient()],
  ['undiciClient()', 'stream', undiciClient()],
  ['syncClient()', 'block', syncClient()],
] as const)('%s (%s) tells a whole compressed body from part of one', async (_, way, client) => {
  const { url } = await serve(closing);
  const send = (request: HttpRequest, maxResponseBytes?: number) =>
    ways[way](request, { url, client, maxResponseBytes, retry: false });
  for (const coding of CODINGS) {
    expect((await send(GET(`/200/${coding}/99999`))).text()).toBe(TEXT);
    await expect(send(GET(`/200/${coding}/99999`), TEXT.length - 1)).rejects.toThrow(LimitError);
    for (const end of [0, 1, 2000, -1]) {
      const sending = send(GET(`/200/${coding}/${end}`));
      await expect(sending).rejects.toThrow(TransportError);
      await expect(sending).rejects.toHaveProperty('response.status', 200);
    }
    for (const empty of [
      HEAD(`/200/${coding}/0`),
      GET(`/204/${coding}/0`),
      GET(`/304/${coding}/0`),
    ]) {
      expect((await send(empty)).text()).toBe('');
    }
  }
});
