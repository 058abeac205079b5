import { UsageError } from '../http/errors';

export type AnyFunction = (...args: never) => unknown;

/** Refuses anything but functions now, rather than in the middle of some later query. */
export function checkFunctions(caller: string, given: readonly unknown[]): void {
  const index = given.findIndex(item => typeof item !== 'function');
  if (index >= 0) throw new UsageError(`Argument ${index + 1} of ${caller}() is not a function`);
}

/**
 * `functions` as one, applied from right to left. The rightmost gets every argument, and all get
 * `this`.
 */
export function pipeline(
  caller: string,
  functions: readonly AnyFunction[],
): (...args: unknown[]) => unknown {
  checkFunctions(caller, functions);
  return function (this: unknown, ...args) {
    return functions.reduceRight((given, next) => [next.apply(this, given as never)], args)[0];
  };
}

/** Gives `wrapped` the name of what it wraps, for stack traces and logs. */
export function namedAfter<F extends object>({ name }: { name: string }, wrapped: F): F {
  return Object.defineProperty(wrapped, 'name', { value: name });
}
