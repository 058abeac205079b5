import { SnugqlError } from './errors';
import type { HttpRequest } from './request';
import type { HttpResponse } from './response';
import { type Path, printPath } from './value-path';

/** A reply contradicts its schema or class, or a `load` function threw. */
export class LoadError extends SnugqlError {
  override name = 'LoadError';
  /** Present when the data came from a response. */
  declare readonly request: HttpRequest | undefined;
  declare readonly response: HttpResponse | undefined;
  /** The GraphQL errors that came with the data, if any did. */
  declare readonly errors:
    readonly { readonly message: string; readonly [key: string]: unknown }[] | undefined;

  constructor(
    problem: string,
    /** The way to the value in the reply's data: `['repository', 'issues', 'nodes', 3]`. */
    readonly path: Path,
    options?: ErrorOptions,
  ) {
    super(`Cannot load ${printPath(path) || 'the data'}: ${problem}`, options);
  }
}

/** One class-validator rule that a value breaks. */
export interface ValidationFailure {
  readonly path: Path;
  /** The rule's name, such as `minLength`. */
  readonly rule: string;
  readonly message: string;
}

/** Values break their classes' class-validator rules. */
export class ValidationFailed extends SnugqlError {
  override name = 'ValidationFailed';

  constructor(readonly failures: readonly ValidationFailure[]) {
    super(failures.map(({ path, message }) => `${message} (at ${printPath(path)})`).join('; '));
  }
}
