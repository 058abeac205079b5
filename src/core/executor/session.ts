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
import type { Instrumentation } from '../query/instrumentation';
import type { Query, QueryGenerator } from '../query/query';
import { relayed } from '../query/relayed';
import { hasNoSignOfRunning, isIdempotent } from '../query/repeatable';
import {
  type RetrySettings,
  retrySettings,
  type RetryReason,
  retryReasonOf,
  withRetries,
} from '../query/retry';
import { Gate } from './gate';
import { guardHooks } from './hooks';
import { checkOptions } from './options';
import { type Queueing, Turn } from './turn';

function parseUrl(url: string, base: string): URL {
  const parsed = parseHttpUrl(url, globalThis.location?.href);
  if (url && parsed) return parsed;
  const advice = base
    ? 'Outside a page, the url option must begin with https:// or http://'
    : 'Give it one, or set the url option';
  throw new UsageError(`A request needs a full http(s) URL. ${advice}`);
}

/** Takes the userinfo out of `url`: fetch refuses it, and axios lets it override `auth`. */
function takeUserinfo(url: URL): (request: HttpRequest) => HttpRequest {
  // `unescape` gives one character a byte, as `btoa` wants, and lets a stray "%" pass.
  const authorization = `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
  url.username = url.password = '';
  return request => request.withHeaders({ authorization });
}

function withDefaults({ headers, content }: HttpRequest, defaults: HttpHeaders): HttpHeaders {
  // The executor's Accept header replaces an operation's default one, but not one that a wrapper or
  // a stream has chosen.
  if (defaults.has('accept') && headers.get('accept') === STOCK_ACCEPT) {
    headers = new HttpHeaders({ accept: null }, headers);
  }
  // A form's type holds its boundary, which only the client knows.
  const isForm = typeof content === 'object' && !ArrayBuffer.isView(content);
  if (isForm) defaults = new HttpHeaders({ 'content-type': null }, defaults);
  return new HttpHeaders(headers, defaults);
}

const queues = /* @__PURE__ */ new WeakMap<ExecuteOptions, Queueing>();

/** With no executor, calls that are given the same options object share its limits. */
function queueingOf(options: ExecuteOptions): Queueing | undefined {
  if (!options.concurrency && !options.maxRate) return undefined;
  if (!queues.has(options)) queues.set(options, { gate: new Gate(), scope: 0 });
  return queues.get(options);
}

/** One execution's rules, shared by the async and sync drivers. It does no I/O. */
export class Session {
  readonly options: ExecuteOptions;
  readonly client: HttpClient;
  readonly instrumentation: Instrumentation | undefined;
  /** Makes the `tag` hint for each request. */
  tagFor: (() => unknown) | undefined;
  #auth: AuthFunction | null | undefined;
  readonly #timeout: number;
  readonly #maxResponseBytes: number;
  readonly #retry: RetrySettings;
  readonly #queueing: Queueing | undefined;
  readonly #ticket: number;
  /** What `review` found wrong with a response. */
  #faults: WeakMap<HttpResponse, RetryReason | 'expired'> | undefined;
  #authOrigin: string | undefined;

  constructor(options?: ExecuteOptions, queueing?: Queueing) {
    checkOptions((options ??= {}));
    const { auth, timeout, maxResponseBytes, hooks } = options;
    const sign = Array.isArray(auth) ? basicAuth(auth[0], auth[1]) : auth;
    if (sign && typeof sign !== 'function') {
      throw new UsageError('auth must be [user, password] or a function, such as bearer(token)');
    }
    this.options = hooks
      ? ({
          __proto__: Object.getPrototypeOf(options),
          ...options,
          hooks: guardHooks(hooks),
        } as ExecuteOptions)
      : options;
    const client = resolveClient(options.client);
    this.instrumentation = options.instrument?.();
    this.client = this.instrumentation?.wrapClient(client) ?? client;
    this.#auth = sign;
    this.#timeout = (timeout ?? DEFAULT_TIMEOUT) || Infinity;
    this.#maxResponseBytes = maxResponseBytes ?? DEFAULT_MAX_RESPONSE_BYTES;
    this.#retry = retrySettings(options.retry ?? true);
    this.#queueing = queueing ?? queueingOf(options);
    this.#ticket = this.#queueing?.gate.takeTicket() ?? 0;
  }

  /**
   * Wraps `query` with redirects, retries and replays with a new token, so that each yield is one
   * HTTP exchange.
   */
  plan<T>(query: Query<T>): QueryGenerator<T> {
    const { redirects } = this.options;
    const send = (request: HttpRequest): Query<HttpResponse> => this.#send(request);
    const limit = typeof redirects === 'number' ? redirects : undefined;
    const runner: Pick<Instrumentation, 'relayed'> = this.instrumentation ?? { relayed };
    return runner.relayed(query, first => {
      if (!(first instanceof HttpRequest)) {
        throw new UsageError('A query must yield an HttpRequest. Use yield* for another query');
      }
      return redirects === 'manual' ? send(first) : withRedirects(first, send, limit);
    });
  }

  *#send(request: HttpRequest): QueryGenerator<HttpResponse> {
    const judge = (response: HttpResponse): RetryReason | undefined => {
      const fault = this.#faults?.get(response);
      return fault === 'expired' ? undefined : fault;
    };
    const response = yield* withRetries(request, this.#retry, judge);
    const isRenewed =
      this.#faults?.get(response) === 'expired' && this.#auth!.expire!(response.request!);
    const mayReplay =
      isRenewed &&
      (isIdempotent(request) || hasNoSignOfRunning(response) || this.#auth!.mayReplay?.(response));
    return mayReplay ? yield* withRetries(request, this.#retry, judge) : response;
  }

  /** An addressed request's place in the executor's queue, if there is one. */
  turnOf(request: HttpRequest): Turn | undefined {
    return this.#queueing && new Turn(this.#queueing, request.url, this.#ticket, this.options);
  }

  /**
   * Checks a response for an expired token, a rate limit or a transient failure, and tells the
   * queue.
   */
  review(response: HttpResponse, turn?: Turn): void {
    const auth = this.#auth;
    const isExpired = auth?.expire && (response.status === 401 || auth.isExpired?.(response));
    const retryReason = isExpired ? undefined : retryReasonOf(response, this.#retry);
    const fault = isExpired ? 'expired' : retryReason;
    if (fault) (this.#faults ??= new WeakMap()).set(response, fault);
    turn?.note(retryReason, this.#retry);
  }

  /** Resolves a request's URL, and adds the default headers if its origin is trusted. */
  address(request: HttpRequest): [HttpRequest, SyncSendOptions] {
    const { url, headers, authOrigins, redirects, credentials, mask } = this.options;
    const base = String(url ?? request.hints.defaultUrl ?? '');
    const target = parseUrl(joinUrl(base, request.url), base);
    const { origin } = target;
    this.#authOrigin ??= url && request.url ? parseUrl(base, base).origin : origin;
    const trusted =
      origin === this.#authOrigin ||
      !!authOrigins?.some(other => parseHttpUrl(other)?.origin === origin);
    // React Native's `URL` takes any later "@" for the end of a password.
    if (/^[^/]*\/\/[^/?#]*@/.test(target.href)) {
      const sign = takeUserinfo(target);
      request = sign(request);
      // Redirects and next-page links within the origin do not repeat the userinfo.
      if (origin === this.#authOrigin) this.#auth ??= sign;
    }
    return [
      request.replace({
        url: target.href,
        hints: (mask ?? this.tagFor) && {
          ...request.hints,
          mask,
          tag: this.tagFor?.() ?? request.hints.tag,
        },
        headers: trusted && headers ? withDefaults(request, toHeaders(headers)) : undefined,
      }),
      {
        timeout: this.#timeout,
        maxResponseBytes: this.#maxResponseBytes,
        manualRedirects: redirects === 'manual',
        trusted,
        // Cookies are credentials, so the option applies only to trusted origins, unless it is
        // 'omit'.
        ...(credentials && (trusted || credentials === 'omit') && { credentials }),
      },
    ];
  }

  /** Adds the credentials to an addressed request, if its origin is trusted. */
  sign(request: HttpRequest, { trusted }: SyncSendOptions): HttpRequest | PromiseLike<HttpRequest> {
    return trusted && this.#auth ? this.#auth(request) : request;
  }

  /**
   * How long to wait before sending `request`, given its queue's `pause`. It also calls the `retry`
   * hook.
   */
  delayOf(request: HttpRequest, pause = 0): number {
    const { attempt = 1, delay } = request.hints;
    const wait = Math.max(delay ?? 0, pause);
    if (attempt > 1 && delay !== undefined)
      this.options.hooks?.retry?.(request, attempt, Math.ceil(wait));
    return wait;
  }

  /**
   * Ties a client's response to its request, and enforces the size limit for clients that do not.
   */
  accept(request: HttpRequest, response: HttpResponse): HttpResponse {
    if (response?.content == null) throw new UsageError('A client must return an HttpResponse');
    const { status, content, headers } = response;
    // A browser gives a redirect that it hides the status 0.
    if (!isStatus(status) && !(status === 0 && this.options.redirects === 'manual')) {
      throw new UsageError(`${request}: the client returned no valid HTTP status`);
    }
    // A wrapper may have handed its own client another request, signed.
    const sent = response.request ?? request;
    if (request.method === 'GET')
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
