import { type Class, declareType, type TypeDecorator } from './metadata';

/**
 * The key of a loaded object's test for classes that it counts as an instance of, without extending
 * them.
 */
export const COUNTS_AS = Symbol('countsAs');

/** A `Symbol.hasInstance` that also accepts loaded objects that count as the class. */
export function hasMember(this: Class, value: unknown): boolean {
  const loaded = value as { [COUNTS_AS]?: (cls: Class) => boolean } | undefined;
  return Function[Symbol.hasInstance].call(this, value) || !!loaded?.[COUNTS_AS]?.(this);
}

/** Makes `instanceof cls` true for loaded objects that count as `cls`. */
export function acceptMembers(cls: Class<unknown>): void {
  Object.defineProperty(cls, Symbol.hasInstance, { configurable: true, value: hasMember });
}

/**
 * Declares a class for an interface. Loaded objects that implement the interface are
 * `instanceof` the class and have its methods, whatever class they extend.
 *
 * @example
 * ```ts
 * @InterfaceType('Actor')
 * class Actor { @Field() login!: string }
 * ```
 */
export function InterfaceType(name?: string): TypeDecorator {
  return declareType({ kind: 'INTERFACE', name }, acceptMembers);
}
