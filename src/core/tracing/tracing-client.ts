import { type Context, context, propagation } from '@opentelemetry/api';
import type { HttpClient, SyncSendOptions } from '../http/client';
import { receipts } from '../http/receipts';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import { isThenable } from '../http/thenable';

/** The hint `trace`: starts an attempt's span, and gives the context in which that is active. */
export type AttemptStarter = (signed: HttpRequest) => Context;

/** `request` with the headers that propagate `active`, except those that it already has. */
function withTraceHeaders(request: HttpRequest, active: Context): HttpRequest {
  const carrier: Record<string, string> = {};
  propagation.inject(active, carrier);
  const added = Object.entries(carrier)
    .map(([name, value]) => [name.toLowerCase(), value] as const)
    .filter(([name]) => !request.headers.has(name));
  // Baggage is the application's own data, which a server may act on.
  const spanHeaders = added.map(([name]) => name).filter(name => name !== 'baggage');
  return request.withHeaders(added).withHints({ spanHeaders });
}

/**
 * Records how `request` was sent, without its trace headers, so that `conditional` can still reuse
 * its response.
 */
function passReceipt(request: HttpRequest, traced: HttpRequest, response: HttpResponse): void {
  const last = response.request ?? traced;
  const { sent = last, ...receipt } = receipts.get(last) ?? { sight: 'foreign' as const };
  const headers = [...sent.headers].filter(([name]) => !traced.hints.spanHeaders!.includes(name));
  receipts.set(request, { ...receipt, sent: { href: sent.href, headers } });
}

function inAttempt<Options extends SyncSendOptions, Result>(
  send: (request: HttpRequest, options: Options) => Result,
): typeof send {
  return (request, options) => {
    const active = (request.hints.trace as AttemptStarter | undefined)?.(request);
    if (!active) return send(request, options);
    // Like credentials, the trace and its baggage do not follow a redirect to another origin.
    const traced = options.trusted ? withTraceHeaders(request, active) : request;
    const result = context.with(active, () => send(traced, options));
    if (traced === request || request.method !== 'GET') return result;
    const untraced = (response: unknown): unknown => {
      if (!(response instanceof HttpResponse)) return response;
      passReceipt(request, traced, response);
      return new HttpResponse(response.status, response.content, response.headers, request);
    };
    return (isThenable(result) ? result.then(untraced) : untraced(result)) as Result;
  };
}

// One wrapper for each client, since `conditional` reuses a response only for the same client.
const wrappers = /* @__PURE__ */ new WeakMap<HttpClient, HttpClient>();

/**
 * Wraps `client` to start each attempt's span and send its trace context. Time spent in the queue
 * is therefore not part of the span.
 */
export function tracingClient(client: HttpClient): HttpClient {
  let wrapper = wrappers.get(client);
  if (!wrapper) {
    // Its symbols say what kind of client it is, such as a mock that also answers subscriptions.
    const marks = Object.getOwnPropertySymbols(client).map(key => [key, Reflect.get(client, key)]);
    wrapper = {
      ...(Object.fromEntries(marks) as object),
      send: client.send && inAttempt((request, options) => client.send(request, options)),
      ...(client.sendSync && { sendSync: inAttempt(client.sendSync.bind(client)) }),
      ...(client.stream && { stream: inAttempt(client.stream.bind(client)) }),
    };
    wrappers.set(client, wrapper).set(wrapper, wrapper);
  }
  return wrapper;
}
