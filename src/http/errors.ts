import type { HttpRequest } from './request';
import type { HttpResponse } from './response';

/** The base of every error that snugql raises. */
export class SnugqlError extends Error {
  override name = 'SnugqlError';
}

/** The API was used in a way that cannot work. The message says what to change. */
export class UsageError extends SnugqlError {
  override name = 'UsageError';
}

/** Something grew past an adjustable limit, such as a response's size or a chain of redirects. */
export class LimitError extends SnugqlError {
  override name = 'LimitError';
}

// Loggers print enumerable properties, and these hold credentials and bodies.
function attach(error: Error, request?: HttpRequest, response?: HttpResponse): void {
  Object.defineProperties(error, { request: { value: request }, response: { value: response } });
}

/**
 * The server answered, but not with what the query can use.
 *
 * @example
 * if (error instanceof HttpError && error.response.status === 404) return null;
 */
export class HttpError extends SnugqlError {
  override name = 'HttpError';
  /** Missing only when the response was made by hand. */
  declare readonly request: HttpRequest | undefined;
  declare readonly response: HttpResponse;

  constructor(
    request: HttpRequest | undefined,
    response: HttpResponse,
    detail?: string,
    options?: ErrorOptions,
  ) {
    super(
      `${request ?? 'The server'} answered ${response.status}${detail ? `: ${detail}` : ''}`,
      options,
    );
    attach(this, request, response);
  }
}

function codeOf(failure: unknown): string | undefined {
  // fetch puts the code on the cause of its TypeError.
  const { code, cause } = Object(failure) as { code?: unknown; cause?: { code?: unknown } };
  return [code, cause?.code].find((found): found is string => typeof found === 'string');
}

/** No complete response arrived: the connection was refused, reset or cut short. */
export class TransportError extends SnugqlError {
  override name = 'TransportError';
  declare readonly request: HttpRequest;
  /** The status and headers, when they came before the failure. */
  declare readonly response: HttpResponse | undefined;
  /** The client's code for the failure, such as `ECONNREFUSED`. */
  readonly code: string | undefined;
  readonly #failure: unknown;

  /** @param failure What the client threw. Only its code goes into the message and the `cause`. */
  constructor(request: HttpRequest, failure?: unknown, response?: HttpResponse) {
    const code = codeOf(failure);
    const reason = code ?? 'no complete response arrived';
    super(`${request} failed: ${reason}`, { cause: Object.assign(new Error(reason), { code }) });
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

  constructor(
    request: HttpRequest,
    readonly timeout: number,
  ) {
    super(`${request} timed out after ${timeout} ms`);
    attach(this, request);
  }
}

/** The error for a body of more than `limit` bytes. */
export function responseTooLarge(request: HttpRequest, limit: number): LimitError {
  return new LimitError(`${request} answered with more than maxResponseBytes (${limit})`);
}

/** Types whatever a client threw. */
export function clientFailure(
  request: HttpRequest,
  failure: unknown,
  response?: HttpResponse,
): SnugqlError {
  return failure instanceof SnugqlError ? failure : new TransportError(request, failure, response);
}
