// The ways in which a whole socket fails, and the error that each of its subscribers gets.
import { HttpError, LimitError, TransportError } from '../../core/http/errors';
import { readBody } from '../../core/http/read-body';
import { HttpResponse } from '../../core/http/response';
import { ErrorResponse } from '../operation/errors';
import { readResponse } from '../operation/result';
import { withoutSecrets } from '../operation/secrets';
import { limitsOf } from './limits';
import type { Refusal } from './open-socket';
import type { Rejection } from './socket-protocol';
import type { SocketSubscriber } from './socket-subscriber';

/** The close codes that the graphql-ws client treats as temporary, and reconnects after. */
const TEMPORARY = [1000, 1001, 1005, 1006, 1012, 1013, 1014, 4408, 4499, 4504];
const DENIED = [4401, 4403];

export interface SocketFailure {
  errorFor(subscriber: SocketSubscriber): unknown;
  /** Whether the server rejected the credentials, so that new ones might work. */
  readonly isDenied?: boolean | undefined;
  /** Whether a single subscription could have caused it. */
  readonly mayBeFromOneSubscription?: boolean;
}

export function lost(cause: unknown): SocketFailure {
  return { errorFor: ({ request }) => new TransportError(request, cause) };
}

export function tooLarge(limit: number): SocketFailure {
  return {
    errorFor: ({ request, connection: { options } }) =>
      new LimitError(
        `${request} sent a message of more than ${limit} bytes, past maxEventBytes (${options.maxEventBytes})`,
      ),
    mayBeFromOneSubscription: true,
  };
}

export function unreadable(text: string, protocol: string): SocketFailure {
  return {
    errorFor: one =>
      new HttpError(one.request, one.responseOf(text), `a message is not ${protocol}`),
    mayBeFromOneSubscription: true,
  };
}

/** Redacts the server's text, which may quote the values of any subscription on the socket. */
function quote(text: string, all: readonly SocketSubscriber[]): string {
  const secrets = all.map(({ connection }) => connection.secrets);
  return withoutSecrets(text, secrets, all[0]?.request);
}

export function closed(
  code: number,
  reason: string,
  all: readonly SocketSubscriber[],
): SocketFailure {
  if (TEMPORARY.includes(code)) return lost({ code: `WS_CLOSE_${code}` });
  const detail = `the socket closed with code ${code}${reason && ` (${quote(reason, all)})`}`;
  return {
    errorFor: one => new HttpError(one.request, one.responseOf(reason), detail),
    isDenied: DENIED.includes(code),
    mayBeFromOneSubscription: true,
  };
}

export function rejected(
  { errors, isDenied, status }: Rejection,
  text: string,
  all: readonly SocketSubscriber[],
): SocketFailure {
  const isShared = all.length > 1 && all[0]!.isStarted;
  const safe = isShared
    ? errors.map(error => ({ ...error, message: quote(error.message, all) }))
    : errors;
  return {
    errorFor: one => one.errorOf({ errors: safe, status }, text),
    isDenied,
    mayBeFromOneSubscription: true,
  };
}

/**
 * Reads the response to a failed upgrade request, up to the size limit of the subscriber `reader`.
 */
export async function refused(refusal: Refusal, reader: SocketSubscriber): Promise<SocketFailure> {
  const { statusCode, headers } = refusal;
  const { maxBytes } = limitsOf(reader.connection.context);
  const content = await readBody(reader.request, refusal, maxBytes).catch(() => '');
  return {
    errorFor({ request, connection: { plan, secrets } }) {
      const response = new HttpResponse(statusCode, content, headers, request);
      try {
        const { errors } = readResponse(plan, response);
        return errors.length
          ? new ErrorResponse({ data: null, errors }, response, secrets)
          : new HttpError(request, response, 'it does not take WebSockets');
      } catch (error) {
        return error;
      }
    },
    isDenied: statusCode === 401,
  };
}
