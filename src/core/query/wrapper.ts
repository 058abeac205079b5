import { UsageError } from '../http/errors';
import type { Steps } from './query';

export type AnySteps = Steps<unknown, unknown, unknown>;
export type AnyGenerator = Generator<unknown, unknown, unknown>;
type MakeSteps = (this: unknown, ...args: unknown[]) => AnySteps;

/** A generator, so that it can be stepped by hand, which calls `begin` anew for each iteration. */
export function restartable(begin: () => AnyGenerator): AnyGenerator {
  return Object.defineProperty(begin(), Symbol.iterator, { value: begin });
}

/** Whether `new` works on `target`. A generator function has a prototype, yet is no constructor. */
export function isConstructor(target: { prototype?: object }): boolean {
  const tag = Object.prototype.toString.call(target);
  return !!target.prototype && !tag.endsWith('GeneratorFunction]');
}

/** Whether `target` is a class whose instances are queries. */
export function isQueryClass(target: unknown): boolean {
  return (
    typeof target === 'function' && isConstructor(target) && Symbol.iterator in target.prototype
  );
}

/** Lets a function from target to target also serve as a legacy method decorator. */
export function decorating(wrap: (...args: unknown[]) => unknown): unknown {
  return (...args: unknown[]) => {
    const descriptor = args[2] as PropertyDescriptor | undefined;
    const decorates = typeof descriptor?.value === 'function' && descriptor.configurable;
    return decorates ? { ...descriptor, value: wrap(descriptor.value) } : wrap(...args);
  };
}

/** Applies `change` to a query, or to each query that a function, method or class makes. */
export function wrapper(change: (query: AnySteps) => AnyGenerator): unknown {
  function wrapQuery(query: unknown): AnyGenerator {
    if (!(Symbol.iterator in Object(query))) {
      throw new UsageError('Only a query, or a function or class that makes one, can be wrapped');
    }
    return restartable(() => change(query as AnySteps));
  }

  function wrapClass(Base: new () => AnySteps): unknown {
    const Wrapped = class extends Base {
      override [Symbol.iterator](): AnyGenerator {
        return change({ [Symbol.iterator]: () => super[Symbol.iterator]() });
      }
    };
    return Object.defineProperty(Wrapped, 'name', { value: Base.name });
  }

  return decorating(target => {
    if (typeof target !== 'function') return wrapQuery(target);
    if (isQueryClass(target)) return wrapClass(target as new () => AnySteps);
    return function (this: unknown, ...args: unknown[]): AnyGenerator {
      return wrapQuery((target as MakeSteps).apply(this, args));
    };
  });
}
