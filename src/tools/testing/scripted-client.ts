import type { HttpClient } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import { receipts } from '../../core/http/receipts';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { isThenable } from '../../core/http/thenable';

/** A response, an error that stands for a broken connection, or a function of the request. */
export type ScriptedReply =
  HttpResponse | Error | ((request: HttpRequest) => HttpResponse | PromiseLike<HttpResponse>);

/** A client that answers from a script, under `execute` and `executeSync`. */
export interface ScriptedClient extends HttpClient {
  /** Every request so far as it would have been sent, with its full URL and credentials. */
  readonly requests: readonly HttpRequest[];
  sendSync(request: HttpRequest): HttpResponse;
}

function checkResponse(response: unknown): HttpResponse {
  if (response instanceof HttpResponse) return response;
  throw new UsageError('A scripted reply must be, or return, an HttpResponse');
}

/**
 * A client that returns `replies` in order, and records the requests. A request beyond the last
 * reply fails with a `UsageError`.
 *
 * @example
 * ```ts
 * const client = scriptedClient(new HttpResponse(503), new HttpResponse(204));
 * await execute(new Follow('octocat'), { url, client });
 * expect(client.requests).toHaveLength(2);
 * ```
 */
export function scriptedClient(
  ...replies: readonly (ScriptedReply | readonly ScriptedReply[])[]
): ScriptedClient {
  const script = replies.flat();
  const requests: HttpRequest[] = [];

  function answer(request: HttpRequest): unknown {
    if (requests.push(request) > script.length) {
      throw new UsageError(`The script has no reply to request ${requests.length}, ${request}`);
    }
    receipts.set(request, { sight: 'whole', via: undefined });
    const reply = script[requests.length - 1];
    // `instanceof Error` misses errors from another realm, as Node's own are under jest.
    if ('stack' in Object(reply)) throw reply;
    return typeof reply === 'function' ? reply(request) : reply;
  }

  return {
    requests,
    send: async request => checkResponse(await answer(request)),
    sendSync(request) {
      const response = answer(request);
      if (!isThenable(response)) return checkResponse(response);
      response.then(undefined, () => {});
      throw new UsageError('executeSync cannot wait for an async scripted reply');
    },
  };
}
