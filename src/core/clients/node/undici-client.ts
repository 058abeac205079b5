import type * as undici from 'undici';
import { cannotLoad } from '../../http/cannot-load';
import type { HttpClient } from '../../http/client';
import { receipts } from '../../http/receipts';
import type { HttpRequest } from '../../http/request';
import { encodeForm } from './encode-form';
import type { Handler } from './undici-handler';
import { Receiver } from './undici-receiver';
import { Streamer } from './undici-streamer';

type Undici = typeof undici;

interface Dispatcher {
  dispatch(options: object, handler: Handler): boolean;
}

function loadUndici(): Undici {
  // Bundlers let a missing package pass only where `try` directly encloses it.
  try {
    return require('undici') as Undici;
  } catch (cause) {
    throw cannotLoad('undici', cause, 'undiciClient() needs it: npm install undici');
  }
}

/**
 * A dispatcher can encode only the `FormData` of its own copy of undici, but any can send a `Blob`.
 */
async function formBody(library: Undici, dispatcher: Dispatcher, form: FormData): Promise<object> {
  const mocks = [library.MockAgent, library.MockPool, library.MockClient];
  if (!mocks.some(Mock => dispatcher instanceof Mock)) return encodeForm(form);
  // A mock's callbacks look at the fields.
  const copy = new library.FormData();
  for (const [name, value] of form) copy.append(name, value);
  return copy;
}

/** Whether `dispatcher` is one of undici's own, of any copy, with no interceptor composed in. */
function isStock(dispatcher: Dispatcher): boolean {
  const prototype = Object.getPrototypeOf(dispatcher) as Dispatcher | null;
  const name = prototype?.constructor.name ?? '';
  return (
    /^((Mock|Proxy|EnvHttpProxy)?Agent|(Mock|Balanced)?Pool|(Mock)?Client)$/.test(name) &&
    dispatcher.dispatch === prototype?.dispatch
  );
}

function configure(request: HttpRequest, body: unknown): object {
  const { origin, pathname, search } = new URL(request.href);
  const headers: Record<string, string> = { 'accept-encoding': 'gzip, br', 'user-agent': 'undici' };
  for (const [name, value] of request.headers) headers[name] = value;
  return {
    origin,
    path: pathname + search,
    method: request.method,
    headers,
    body,
    // The executor enforces the timeout, and a stream may be silent for any length of time.
    headersTimeout: 0,
    bodyTimeout: 0,
  };
}

/**
 * A client that uses undici, an optional peer dependency. `dispatcher` is an `Agent`, `ProxyAgent`,
 * `MockAgent` or the like, from any copy of undici 6, 7 or 8. The default is undici's global one.
 *
 * A `Pool` sends every request to its own origin, so use an `Agent` if one may go elsewhere. A
 * proxy is used only if the dispatcher uses it.
 *
 * @example
 * ```ts
 * new Executor({ url, client: undiciClient(new Agent({ connections: 8 })) });
 * ```
 */
export function undiciClient(dispatcher?: {
  dispatch(options: never, handler: never): boolean;
}): HttpClient {
  const library = loadUndici();
  const { util } = library;

  // Not undici's `request`, whose callbacks suit only a dispatcher of its own version.
  function dispatch(request: HttpRequest, handler: Handler): void {
    const target = (dispatcher ?? library.getGlobalDispatcher()) as Dispatcher;
    const { content, method } = request;
    if (method === 'GET')
      receipts.set(request, { sight: isStock(target) ? 'stock' : 'none', via: target });
    if (typeof content !== 'object' || ArrayBuffer.isView(content)) {
      target.dispatch(configure(request, content), handler);
      return;
    }
    formBody(library, target, content)
      .then(body => target.dispatch(configure(request, body), handler))
      .catch(failure => handler.onError(failure));
  }

  return {
    send: (request, options) =>
      new Promise((resolve, reject) =>
        dispatch(request, new Receiver(util, request, options, resolve, reject)),
      ),
    stream: (request, options) =>
      new Promise((resolve, reject) =>
        dispatch(request, new Streamer(util, request, options, resolve, reject)),
      ),
  };
}
