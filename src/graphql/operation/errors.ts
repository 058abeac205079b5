import { SnugqlError, attach } from '../../core/http/errors';
import { inspect } from '../../core/http/inspect';
import { comeBack } from '../../core/http/rate-limit';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { type Path, printPath } from '../../core/http/value-path';
import { roundFractions } from '../values/exact-json';
import { withoutSecrets } from './secrets';

/** One entry of a reply's `errors`, as the server sent it. */
export interface GraphQLErrorEntry {
  readonly message: string;
  readonly path?: readonly (string | number)[];
  readonly locations?: readonly { readonly line: number; readonly column: number }[];
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** Servers add keys of their own, such as GitHub's `type`. */
  readonly [key: string]: unknown;
}

/** A GraphQL reply as JSON. */
export interface Reply {
  readonly data: Record<string, unknown> | null;
  readonly errors: readonly GraphQLErrorEntry[];
  readonly extensions?: Readonly<Record<string, unknown>>;
}

const SHOWN = 3;
const MAX_PATH = 500;

function isPath(path: unknown): path is Path {
  return Array.isArray(path) && path.length > 0 && path.every(step => typeof step !== 'object');
}

/**
 * The server answered with GraphQL errors. The message quotes them, with the values and credentials
 * that were sent redacted. `errors` has them unredacted, and logs omit it.
 */
export class ErrorResponse extends SnugqlError {
  override name = 'ErrorResponse';
  declare readonly errors: readonly GraphQLErrorEntry[];
  /** The partial data, as JSON. Build with `errorPolicy: 'all'` to have it loaded. */
  declare readonly data: Record<string, unknown> | null;
  declare readonly extensions: Readonly<Record<string, unknown>> | undefined;
  declare readonly request: HttpRequest | undefined;
  declare readonly response: HttpResponse;
  /** When the server said to come back, as after a rate limit. */
  declare readonly retryAt?: Date;

  /** @param variables The values that were sent, to keep out of the message. */
  constructor(reply: Reply, response: HttpResponse, variables?: unknown) {
    const { data, errors, extensions } = reply;
    const { request } = response;
    const mask = (text: unknown): string => withoutSecrets(String(text), variables, request);
    const masked = errors.slice(0, SHOWN).map(({ message, path, extensions }) => ({
      message: mask(message) + (isPath(path) ? ` (at ${printPath(path).slice(0, MAX_PATH)})` : ''),
      code: extensions?.code == null ? undefined : mask(extensions.code),
    }));
    const lines = masked.map(({ message }) => message);
    if (errors.length > SHOWN) lines.push(`and ${errors.length - SHOWN} more`);
    const [retryAt, advice] = comeBack(response);
    super(advice ? lines.join('; ').replace(/\.$/, '') + advice : lines.join('; '));
    if (retryAt) this.retryAt = retryAt;
    attach(this, request, response, isPath(errors[0]?.path));
    hideErrors(this, errors, masked);
    Object.defineProperty(this, 'extensions', { get: () => extensions });
    // Computed lazily, because the `data` of most errors is never read.
    let json: unknown;
    Object.defineProperty(this, 'data', { get: () => (json ??= roundFractions(data)) });
  }

  [inspect](): unknown {
    return this.stack;
  }
}

/**
 * Defines `error.errors` so that a program can read it but a log does not show it, because the
 * server's errors may quote the values that were sent.
 *
 * Node prints an error's `errors` even if that is not enumerable, but it calls no getter. pino does
 * call getters, so it gets `masked`. It can be recognized by a symbol that it puts on the error
 * while reading it (pino-std-serializers, `lib/err.js`).
 */
export function hideErrors(error: object, errors: Reply['errors'], masked: Reply['errors']): void {
  const isPinoMark = (key: symbol): boolean => key.description === 'circular-ref-tag';
  Object.defineProperty(error, 'errors', {
    get: () => (Object.getOwnPropertySymbols(error).some(isPinoMark) ? masked : errors),
  });
}
