import { inBrowser } from '../../platform';
import { describeOperation } from './carried-operation';
import { comeBack } from './rate-limit';
import type { HttpRequest } from './request';
import type { HttpResponse } from './response';

/** The base of every error that snugql raises. */
export class SnugqlError extends Error {
  override name = 'SnugqlError';
  /** The GraphQL operation that was sent: `query Viewer`, or `query { viewer }` if it has no name. */
  declare readonly operation?: string;
}

/** The API was used in a way that cannot work. The message says what to change. */
export class UsageError extends SnugqlError {
  override name = 'UsageError';
}

/** Something grew past an adjustable limit, such as a response's size or a chain of redirects. */
export class LimitError extends SnugqlError {
  override name = 'LimitError';
  /** Present when a response passed the limit. */
  declare readonly request: HttpRequest | undefined;
  /** That response. Of a body that is too large, it holds only the start. */
  declare readonly response: HttpResponse | undefined;
}

/** Lengthens an error's message, also where its stack repeats it. */
export function addToMessage<E extends Error>(error: E, more: string): E {
  const { message, stack } = error;
  error.message += more;
  error.stack = stack?.replace(`: ${message}`, start => start + more);
  return error;
}

/**
 * Adds the name of the GraphQL operation in `request` to a snugql error.
 *
 * @param hasPlace Whether the message already says which field or write it is about. If so, an
 * anonymous operation is not added to it.
 */
export function nameOperation(error: unknown, request?: HttpRequest, hasPlace?: boolean): void {
  const operation = describeOperation(request);
  if (!operation || !(error instanceof SnugqlError) || error.operation) return;
  Object.assign(error, { operation });
  if (!hasPlace || request!.hints.graphql!.name) addToMessage(error, ` (in ${operation})`);
}

/**
 * Sets `request` and `response` on an error. They hold secrets, so they are not enumerable, which
 * hides them from loggers.
 */
export function attach<E>(
  error: E,
  request?: HttpRequest,
  response?: HttpResponse,
  hasPlace?: boolean,
): E {
  nameOperation(error, request, hasPlace);
  return Object.defineProperties(error, {
    request: { value: request, configurable: true },
    response: { value: response, configurable: true },
  });
}

/**
 * The server answered, but not with what the query can use.
 *
 * @example
 * ```ts
 * if (error instanceof HttpError && error.response.status === 404) return null;
 * ```
 */
export class HttpError extends SnugqlError {
  override name = 'HttpError';
  /** Missing only when the response was made by hand. */
  declare readonly request: HttpRequest | undefined;
  declare readonly response: HttpResponse;
  /** The time at which the server said to try again, as after a rate limit. */
  declare readonly retryAt?: Date;

  constructor(
    request: HttpRequest | undefined,
    response: HttpResponse,
    detail?: string,
    options?: ErrorOptions,
  ) {
    const [retryAt, advice] = comeBack(response);
    const message = `${request ?? 'The server'} answered ${response.status}${detail ? `: ${detail}` : ''}`;
    super(advice ? message.replace(/\.$/, '') + advice : message, options);
    if (retryAt) this.retryAt = retryAt;
    attach(this, request, response);
  }
}

function codeOf(failure: unknown): string | undefined {
  // fetch puts the code on the cause, and axios covers that with a vaguer one of its own.
  const { code, cause } = Object(failure) as { code?: unknown; cause?: Error & { code?: unknown } };
  // fetch never dials some ports, such as 6000, and has no code for that.
  if (cause?.message === 'bad port') return 'ERR_BLOCKED_PORT';
  return [cause?.code, code].find((found): found is string => typeof found === 'string');
}

function during(response?: HttpResponse): string {
  return response ? `, in the body of a ${response.status} response` : '';
}

/** No complete response arrived: the connection was refused, reset or cut short. */
export class TransportError extends SnugqlError {
  override name = 'TransportError';
  declare readonly request: HttpRequest;
  /** The status, the headers and as much of the body as came, if the headers did. */
  declare readonly response: HttpResponse | undefined;
  /** The client's code for the failure, such as `ECONNREFUSED`. */
  readonly code: string | undefined;
  readonly #failure: unknown;

  /** @param failure What the client threw. Only its code goes into the message and the `cause`. */
  constructor(request: HttpRequest, failure?: unknown, response?: HttpResponse) {
    const code = codeOf(failure);
    const reason = code ?? 'no complete response arrived';
    // A browser does not tell a page why a request failed.
    const guess =
      !response && inBrowser() ? '. The server is out of reach, or CORS forbids it' : '';
    super(`${request} failed: ${reason}${during(response)}${guess}`, {
      cause: Object.assign(new Error(reason), { code }),
    });
    attach(this, request, response);
    this.code = code;
    this.#failure = failure;
  }

  /** What the client threw, for debugging. It may hold credentials, so do not log it. */
  revealCause(): unknown {
    return this.#failure;
  }
}

/** A request took longer than the `timeout` option allows. */
export class TimeoutError extends SnugqlError {
  override name = 'TimeoutError';
  declare readonly request: HttpRequest;
  /** The status, the headers and as much of the body as came, if the headers did. */
  declare readonly response: HttpResponse | undefined;

  constructor(
    request: HttpRequest,
    readonly timeout: number,
    response?: HttpResponse,
  ) {
    super(`${request} timed out after ${timeout} ms${during(response)}`);
    attach(this, request, response);
  }
}

/** The error for a body of more than `limit` bytes. */
export function responseTooLarge(
  request: HttpRequest,
  limit: number,
  response?: HttpResponse,
): LimitError {
  const error = new LimitError(`${request} answered with more than maxResponseBytes (${limit})`);
  return attach(error, request, response);
}

/** Wraps whatever a client threw in a `TransportError`, unless it is a snugql error already. */
export function clientFailure(
  request: HttpRequest,
  failure: unknown,
  response?: HttpResponse,
): SnugqlError {
  return failure instanceof SnugqlError ? failure : new TransportError(request, failure, response);
}
