import { type ExecuteOptions, Executor, GET, type HttpRequest, POST } from 'snugql/http';
import { bearer, executeSync, oneYield } from 'snugql/http';
import { type ClientName, clientNamed } from './clients';
import { failureOf } from './failure';

const exchange = oneYield((request: HttpRequest) => request);

function send(client: ClientName, request: HttpRequest, options?: ExecuteOptions) {
  const executor = new Executor({
    url: '/rest',
    client: clientNamed(client),
    auth: bearer('sesame'),
    headers: { 'X-Key': 'open' },
  });
  return executor.execute(exchange(request), options);
}

export async function get(client: ClientName, url: string, options?: ExecuteOptions) {
  const response = await send(client, GET(url), options);
  const { status, headers } = response;
  return { status, url: response.url, reason: headers.get('x-reason'), body: response.text() };
}

export async function post(client: ClientName, url: string) {
  return (await send(client, POST(url, { json: { name: 'Zoë' } }))).json();
}

export async function postBytes(client: ClientName) {
  const content = new TextEncoder().encode('[middle]').subarray(1, -1);
  return (await send(client, POST('/echo', { content }))).json();
}

export function fail(client: ClientName, url: string, options?: ExecuteOptions) {
  return failureOf(() => send(client, GET(url), options));
}

export async function abort(client: ClientName) {
  const controller = new AbortController();
  const reason = new Error('Enough');
  const outcome = send(client, GET('/silent'), { signal: controller.signal }).catch(error => error);
  await fetch('/rest/until/arrived');
  controller.abort(reason);
  return { threwReason: (await outcome) === reason };
}

export function block() {
  return failureOf(() => executeSync(exchange(GET('/rest/echo'))));
}
