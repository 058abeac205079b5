// Each kind of exchange once, against the server in ../servers.ts.
import { createHash } from 'node:crypto';
import { openAsBlob, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { type ExecutionContext, Executor, GET, POST, asyncExecution } from 'snugql/http';
import type { HttpClient, HttpRequest } from 'snugql/http';

const digest = (bytes: Uint8Array) => createHash('sha1').update(bytes).digest('hex');

export function exchanges(client: HttpClient, url: string) {
  const executor = new Executor({ client, url, retry: false, timeout: 10_000 });
  const send = (request: HttpRequest, signal?: AbortSignal) =>
    executor.execute(
      {
        *[Symbol.iterator]() {
          return yield request;
        },
      },
      { signal },
    );
  const stream = (request: HttpRequest, signal?: AbortSignal) =>
    executor.execute(
      { [asyncExecution]: (context: ExecutionContext) => context.stream(request) },
      { signal },
    );

  async function readSlowly(path: string) {
    const response = await stream(GET(path));
    const chunks: Uint8Array[] = [];
    for await (const chunk of response.body) chunks.push(await setImmediate(chunk));
    return digest(Buffer.concat(chunks)) === response.headers.get('digest');
  }

  return {
    async send() {
      const response = await send(POST('/echo', { content: 'é' }));
      return [response.text(), ...response.headers.getSetCookie()];
    },
    stream: async () => (await (await stream(POST('/echo', { content: 'é' }))).read()).text(),
    async unzip() {
      const { content, headers } = await send(GET('/zipped'));
      return digest(content) === headers.get('digest');
    },
    slowReader: () => readSlowly('/large'),
    slowUnzip: () => readSlowly('/zipped'),
    async upload() {
      const content = new FormData();
      content.set('note', 'é');
      content.set('memory', new Blob(['hello']), 'a.txt');
      content.set('empty', new Blob([]), 'c.txt');
      content.set('disk', await openAsBlob(__filename), 'b.js');
      const { disk, ...rest } = (await send(POST('/form', { content }))).json() as any;
      return { ...rest, disk: disk === `b.js: ${readFileSync(__filename)}` };
    },
    async abort() {
      const controller = new AbortController();
      const reading = (await stream(GET('/endless'), controller.signal)).read();
      controller.abort('stop');
      return reading.catch(reason => reason);
    },
  };
}

/** What each exchange gave, or the code that it failed with. */
export async function outcomes(client: HttpClient, url: string) {
  const found: Record<string, unknown> = {};
  for (const [name, exchange] of Object.entries(exchanges(client, url))) {
    found[name] = await exchange().catch(error => `${error} (${error.revealCause?.()})`);
  }
  return found;
}
