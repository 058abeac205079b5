import { resolveClient } from '../clients/resolve-client';
import { type AuthFunction, basicAuth } from '../http/auth';
import type { HttpClient, SyncSendOptions } from '../http/client';
import { UsageError, responseTooLarge } from '../http/errors';
import { HttpHeaders, toHeaders } from '../http/headers';
import { KEPT_BYTES } from '../http/read-body';
import { receipts } from '../http/receipts';
import { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import { STOCK_ACCEPT } from '../http/stock-accept';
import { joinUrl, parseHttpUrl } from '../http/url';
import { isStatus } from '../http/valid-status';
import {
  DEFAULT_MAX_RESPONSE_BYTES,
  DEFAULT_TIMEOUT,
  type ExecuteOptions,
} from '../query/execute-options';
import { withRedirects } from '../query/follow-redirects';
import type { Query, QueryGenerator } from '../query/query';
import { relayed } from '../query/relayed';
import { withRetries } from '../query/retry';
import { checkOptions } from './options';

function parseUrl(url: string): URL {
  const parsed = parseHttpUrl(url, globalThis.location?.href);
  if (url && parsed) return parsed;
  throw new UsageError('A request needs a full http(s) URL. Give it one, or set the url option');
}

/** Takes the userinfo out of `url`: fetch refuses it, and axios lets it override `auth`. */
function takeUserinfo(url: URL): (request: HttpRequest) => HttpRequest {
  // `unescape` gives one character a byte, as `btoa` wants, and lets a stray "%" pass.
  const authorization = `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
  url.username = url.password = '';
  return request => request.withHeaders({ authorization });
}

function withDefaults({ headers, content }: HttpRequest, defaults: HttpHeaders): HttpHeaders {
  // An operation's Accept is itself only a default, unlike one that a wrapper or a stream chose.
  if (defaults.has('accept') && headers.get('accept') === STOCK_ACCEPT) {
    headers = new HttpHeaders({ accept: null }, headers);
  }
  // A form's type holds its boundary, which only the client knows.
  const isForm = typeof content === 'object' && !ArrayBuffer.isView(content);
  if (isForm) defaults = new HttpHeaders({ 'content-type': null }, defaults);
  return new HttpHeaders(headers, defaults);
}

/** One execution's rules, shared by the async and sync drivers. It does no I/O. */
export class Session {
  readonly options: ExecuteOptions;
  readonly client: HttpClient;
  #auth: AuthFunction | null | undefined;
  readonly #timeout: number;
  readonly #maxResponseBytes: number;
  #home: string | undefined;

  constructor(options?: ExecuteOptions) {
    checkOptions((options ??= {}));
    const { auth, timeout, maxResponseBytes } = options;
    const sign = Array.isArray(auth) ? basicAuth(auth[0], auth[1]) : auth;
    if (sign && typeof sign !== 'function') {
      throw new UsageError('auth must be [user, password] or a function, such as bearer(token)');
    }
    this.options = options;
    this.client = resolveClient(options.client);
    this.#auth = sign;
    this.#timeout = (timeout ?? DEFAULT_TIMEOUT) || Infinity;
    this.#maxResponseBytes = maxResponseBytes ?? DEFAULT_MAX_RESPONSE_BYTES;
  }

  /** `query` with redirects, replays after a 401 and retries, so that each yield is one exchange. */
  plan<T>(query: Query<T>): QueryGenerator<T> {
    const { redirects } = this.options;
    const send = (request: HttpRequest): Query<HttpResponse> => this.#send(request);
    const limit = typeof redirects === 'number' ? redirects : undefined;
    return relayed(query, first => {
      if (!(first instanceof HttpRequest)) {
        throw new UsageError('A query must yield an HttpRequest. Use yield* for another query');
      }
      return redirects === 'manual' ? send(first) : withRedirects(first, send, limit);
    });
  }

  *#send(request: HttpRequest): QueryGenerator<HttpResponse> {
    const retry = this.options.retry ?? true;
    const settings = typeof retry === 'object' ? retry : retry === true ? {} : { limit: +retry };
    const response = yield* withRetries(request, settings);
    const renewable = response.status === 401 && this.#auth?.expire?.(response.request!);
    return renewable ? yield* withRetries(request, settings) : response;
  }

  /** Resolves a request's URL and adds the default headers if they belong there. */
  address(request: HttpRequest): [HttpRequest, SyncSendOptions] {
    const { url, headers, authOrigins, redirects } = this.options;
    const base = String(url ?? request.hints.defaultUrl ?? '');
    const target = parseUrl(joinUrl(base, request.url));
    const { origin } = target;
    this.#home ??= url && request.url ? parseUrl(base).origin : origin;
    const trusted =
      origin === this.#home || !!authOrigins?.some(other => parseHttpUrl(other)?.origin === origin);
    // React Native's `URL` takes any later "@" for the end of a password.
    if (/^[^/]*\/\/[^/?#]*@/.test(target.href)) {
      const sign = takeUserinfo(target);
      request = sign(request);
      // Redirects and next-page links within the origin do not repeat the userinfo.
      if (origin === this.#home) this.#auth ??= sign;
    }
    return [
      request.replace({
        url: target.href,
        headers: trusted && headers ? withDefaults(request, toHeaders(headers)) : undefined,
      }),
      {
        timeout: this.#timeout,
        maxResponseBytes: this.#maxResponseBytes,
        manualRedirects: redirects === 'manual',
        trusted,
      },
    ];
  }

  /** Adds the credentials to an addressed request if they belong there. */
  sign(request: HttpRequest, { trusted }: SyncSendOptions): HttpRequest | PromiseLike<HttpRequest> {
    return trusted && this.#auth ? this.#auth(request) : request;
  }

  /** How long to wait before sending `request`. A retry is announced here. */
  delayOf(request: HttpRequest): number {
    const { attempt = 1, delay } = request.hints;
    if (attempt > 1 && delay !== undefined) this.options.hooks?.retry?.(request, attempt, delay);
    return delay ?? 0;
  }

  /** Ties a client's response to its request, and holds any client to the size limit. */
  accept(request: HttpRequest, response: HttpResponse): HttpResponse {
    if (response?.content == null) throw new UsageError('A client must return an HttpResponse');
    const { status, content, headers } = response;
    // A browser gives a redirect that it hides the status 0.
    if (!isStatus(status) && !(status === 0 && this.options.redirects === 'manual')) {
      throw new UsageError(`${request}: the client returned no valid HTTP status`);
    }
    // A wrapper may have handed its own client another request, signed.
    const sent = response.request ?? request;
    receipts.set(request, { sight: 'foreign', via: this.client, sent, ...receipts.get(sent) });
    if (content.length > this.#maxResponseBytes) {
      const start = new HttpResponse(status, content.slice(0, KEPT_BYTES), headers, request);
      throw responseTooLarge(request, this.#maxResponseBytes, start);
    }
    return response.request === request
      ? response
      : new HttpResponse(status, content, headers, request);
  }
}
