import { UsageError } from '../http/errors';
import { ONE_RUN, forOneRun, onlyRunsItself, oneRunMethodOf } from './one-run';
import { namedAfter } from './pipeline';
import type { Steps } from './query';
import { type Interception, intercepted } from './self-running';

export type AnySteps = Steps<unknown, unknown, unknown>;
export type AnyGenerator = Generator<unknown, unknown, unknown>;
type MakeSteps = (this: unknown, ...args: unknown[]) => AnySteps;

/**
 * Returns a generator that can be stepped by hand, and that calls `begin` again each time it is
 * iterated.
 */
export function restartable(begin: () => AnyGenerator, oneRun?: () => unknown): AnyGenerator {
  const value = Object.assign(begin, { [ONE_RUN]: oneRun });
  return Object.defineProperty(begin(), Symbol.iterator, { value });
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
  return function (this: unknown, ...args: unknown[]): unknown {
    const descriptor = args[2] as PropertyDescriptor | undefined;
    const decorates = typeof descriptor?.value === 'function' && descriptor.configurable;
    return decorates ? { ...descriptor, value: wrap(descriptor.value) } : wrap.apply(this, args);
  };
}

/**
 * Applies `change` to a query, or to each query that a function, method or class makes. A query
 * that only runs itself gets `interception`.
 */
export function wrapper(
  change: (query: AnySteps) => AnyGenerator,
  interception: Interception = { exchanges: change },
): unknown {
  function wrapQuery(query: unknown): unknown {
    if (onlyRunsItself(query)) return intercepted(query, interception);
    if (!(Symbol.iterator in Object(query))) {
      throw new UsageError('Only a query, or a function or class that makes one, can be wrapped');
    }
    const oneRun = (): unknown => {
      const forThisRun = forOneRun(query);
      return onlyRunsItself(forThisRun) ? wrapQuery(forThisRun) : change(forThisRun as AnySteps);
    };
    return restartable(() => change(query as AnySteps), oneRunMethodOf(query) && oneRun);
  }

  function wrapClass(Base: new () => AnySteps): unknown {
    const Wrapped = class extends Base {
      override [Symbol.iterator](): AnyGenerator {
        return change({ [Symbol.iterator]: () => super[Symbol.iterator]() });
      }
    };
    const oneRun = oneRunMethodOf(Base.prototype);
    if (oneRun) {
      Object.assign(Wrapped.prototype[Symbol.iterator], {
        [ONE_RUN](this: unknown): unknown {
          return wrapQuery(oneRun.call(this));
        },
      });
    }
    return namedAfter(Base, Wrapped);
  }

  return decorating(target => {
    if (typeof target !== 'function') return wrapQuery(target);
    if (isQueryClass(target)) return wrapClass(target as new () => AnySteps);
    return namedAfter(target, function (this: unknown, ...args: unknown[]): unknown {
      return wrapQuery((target as MakeSteps).apply(this, args));
    });
  });
}
