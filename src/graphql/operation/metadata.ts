import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { hiddenSlot } from '../values/hidden-slot';
import { rawOf } from '../values/raw-of';

/** The HTTP exchange and the extensions behind an operation's result. */
export interface ResultMetadata {
  /** The request as it was sent. */
  readonly request: HttpRequest;
  readonly response: HttpResponse;
  /** The reply's top-level `extensions`. */
  readonly extensions: Readonly<Record<string, unknown>> | undefined;
}

const metadata = hiddenSlot<ResultMetadata>();

export function attachMetadata(result: object, value: ResultMetadata): void {
  metadata.set(result, value);
}

/** Copies the metadata of `whole` to `part`, if that is an object, and returns `part`. */
export function passMetadata<T>(whole: unknown, part: T): T {
  const found = metadata.get(Object(whole) as object);
  if (found && typeof part === 'object' && part) metadata.set(part, found);
  return part;
}

/**
 * The request, response and extensions behind an operation's result.
 *
 * @example
 * ```ts
 * metadataOf(result).response.headers.get('x-ratelimit-remaining');
 * ```
 */
export function metadataOf(result: object): ResultMetadata {
  const found = metadata.get(rawOf(Object(result) as object));
  if (!found) throw new UsageError('metadataOf takes the whole result of an operation.');
  return found;
}
