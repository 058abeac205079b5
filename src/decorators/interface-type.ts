import { type Class, declareType, type TypeDecorator } from './metadata';

/** A loaded object lists under this key the classes it counts as, beside those it extends. */
export const COUNTS_AS = Symbol('countsAs');

/** Makes `instanceof cls` true for loaded objects that count as `cls`. */
export function acceptMembers(cls: Class<unknown>): void {
  Object.defineProperty(cls, Symbol.hasInstance, {
    configurable: true,
    value(this: Class, value?: { [COUNTS_AS]?: (cls: Class) => boolean }): boolean {
      return Function[Symbol.hasInstance].call(this, value) || !!value?.[COUNTS_AS]?.(this);
    },
  });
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
  return (target, context) => {
    declareType({ kind: 'INTERFACE', name })(target, context);
    acceptMembers(target);
  };
}
