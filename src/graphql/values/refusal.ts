import { redactError } from '../../core/http/redact';
import type { Path } from '../../core/http/value-path';
import { InvalidArgumentType, SelectionError } from '../registry/selection-errors';

/** The error for a user's function, such as a `dump`, that threw on a value. */
export function refusal(who: string, thrown: unknown, value: unknown, path: Path): SelectionError {
  const cause = redactError(thrown, value);
  const message = `${who} refused the value: ${cause.message}`;
  return new SelectionError(new InvalidArgumentType(message, { cause }), path);
}

export function refuseValue(message: string, path: Path, hint?: string): never {
  throw new SelectionError(new InvalidArgumentType(message), path, hint);
}
