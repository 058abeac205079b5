import { SnugqlError } from '../../core/http/errors';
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
 * The server answered with GraphQL errors. The message quotes them without the values and
 * credentials that were sent; `errors` has them whole, and is not logged.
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
    const lines = errors.slice(0, SHOWN).map(({ message, path }) => {
      const text = withoutSecrets(String(message), variables, request);
      return isPath(path) ? `${text} (at ${printPath(path).slice(0, MAX_PATH)})` : text;
    });
    if (errors.length > SHOWN) lines.push(`and ${errors.length - SHOWN} more`);
    const [retryAt, advice] = comeBack(response);
    super(advice ? lines.join('; ').replace(/\.$/, '') + advice : lines.join('; '));
    if (retryAt) this.retryAt = retryAt;
    const hidden = { errors: errors.map(behindGetters), extensions, request, response };
    for (const [key, value] of Object.entries(hidden)) Object.defineProperty(this, key, { value });
    // Made when it is read, as few errors are asked for it.
    let json: unknown;
    Object.defineProperty(this, 'data', { get: () => (json ??= roundFractions(data)) });
  }

  [inspect](): unknown {
    return this.stack;
  }
}

/** Lengthens an error's message, also where its stack repeats it. */
export function addToMessage<E extends Error>(error: E, more: string): E {
  const { message, stack } = error;
  error.message += more;
  error.stack = stack?.replace(`: ${message}`, start => start + more);
  return error;
}

/** Node prints the `errors` of an uncaught error even when hidden, but it calls no getter. */
function behindGetters(entry: GraphQLErrorEntry): GraphQLErrorEntry {
  const veiled = Object.defineProperty({}, inspect, { value: () => entry });
  for (const key of Object.keys(entry)) {
    Object.defineProperty(veiled, key, { enumerable: true, get: () => entry[key] });
  }
  return veiled as GraphQLErrorEntry;
}
