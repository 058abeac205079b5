import type { Class } from './metadata';

/**
 * The one argument of a decorator under the proposal of September 2018, which is what Turbopack
 * compiles to without `experimentalDecorators`.
 */
export interface EarlyDescriptor {
  readonly kind: 'class' | 'field' | 'method';
  readonly key?: unknown;
  readonly placement?: 'own' | 'prototype' | 'static';
}

/** Whether a decorator's first argument is such a descriptor. */
export function isEarlyDescriptor(target: unknown): target is EarlyDescriptor {
  return (target as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'Descriptor';
}

/** The result for such a decorator, which has `finish` called with the class once that exists. */
export function whenDefined(descriptor: EarlyDescriptor, finish: (cls: Class) => void): object {
  return { ...descriptor, finisher: finish };
}
