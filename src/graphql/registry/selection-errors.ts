import { LimitError, SnugqlError } from '../../core/http/errors';
import { type Path, printPath } from '../../core/http/value-path';

/** A query does not fit the schema. Thrown when it is built, so nothing was sent. */
export class SelectionError extends SnugqlError {
  override name = 'SelectionError';
  /** The kind of mistake, such as {@link NoSuchField}. */
  declare readonly cause: SnugqlError;
  /** The path to the mistake, such as `['query', 'repository', 'owner']`. */
  readonly path: Path;

  /** `missing` is a name that was looked for at `at` and is not there. */
  constructor(cause: SnugqlError, at: Path, hint = '', missing?: string) {
    super(`${cause.message}${at.length ? ` (at ${printPath(at)})` : ''}.${hint}`, { cause });
    this.path = missing === undefined ? [...at] : [...at, missing];
  }
}

/** The type, or input type, has no such field. */
export class NoSuchField extends SnugqlError {
  override name = 'NoSuchField';
}

/** The field or directive has no such argument. */
export class NoSuchArgument extends SnugqlError {
  override name = 'NoSuchArgument';
}

/** A required argument or input field was not given. */
export class MissingArgument extends SnugqlError {
  override name = 'MissingArgument';
}

/** A value does not fit its type, or a scalar's `dump` refused it. */
export class InvalidArgumentType extends SnugqlError {
  override name = 'InvalidArgumentType';
}

/** A scalar or enum was given a selection. */
export class SelectionsNotSupported extends SnugqlError {
  override name = 'SelectionsNotSupported';
}

/** An object was given no selection. */
export class SelectionRequired extends SnugqlError {
  override name = 'SelectionRequired';
}

/** Two selections under one key cannot be merged. */
export class FieldConflict extends SnugqlError {
  override name = 'FieldConflict';
}

/** Any other mistake: a bad alias, type condition or directive, or a cycle of classes. */
export class InvalidSelection extends SnugqlError {
  override name = 'InvalidSelection';
}

/** Throws if `depth` is past the limit. This also catches cycles. */
export function checkDepth(what: string, depth: number, limit: number, at: Path): void {
  if (depth <= limit) return;
  throw new LimitError(
    `The ${what} nests more than ${limit} deep, or holds itself ` +
      `(at ${printPath(at.slice(0, 6))}…). The option "maxDepth" sets this limit.`,
  );
}

/**
 * Throws if `count` is past the limit. Fragments that each use another twice grow exponentially.
 */
export function checkSize(count: number, limit: number): void {
  if (count <= limit) return;
  throw new LimitError(
    `The selection is too large once its fragments are written out. ` +
      `The option "maxFields" (${limit}) sets this limit.`,
  );
}

/** A stack overflow as a `LimitError`, and any other error as it is. */
export function typedOverflow(error: unknown): unknown {
  const isOverflow = /^(RangeError: Maximum call stack|InternalError: too much)/.test(
    `${(error as Error | undefined)?.name}: ${(error as Error | undefined)?.message}`,
  );
  return isOverflow ? new LimitError('The selection nests deeper than the stack allows.') : error;
}

/** Throws an `InvalidSelection`, for a mistake that has no more specific error class. */
export function refuseSelection(message: string, at: Path, hint?: string): never {
  throw new SelectionError(new InvalidSelection(message), at, hint);
}
