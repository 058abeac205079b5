import { hasPrivateField } from '../../core/http/hidden-state';

// Detects private members, both as written and as TypeScript, Babel and SWC compile them.
const PRIVATE_METHOD = /this\.#|_class_?private/i;

/** Tells immer and Vue how to treat the instances of `prototype`, unless its class has done so. */
export function markForTools(prototype: object): void {
  // Without this mark, immer passes an instance to a recipe as it is, to be changed in place.
  mark(prototype, Symbol.for('immer-draftable'), true);
  for (let at = prototype; at; at = Object.getPrototypeOf(at)) {
    // Vue would call methods on a proxy, which has no private members.
    if (hasPrivateField(at) || PRIVATE_METHOD.test(Function.toString.call(at.constructor)))
      mark(prototype, '__v_skip', true);
  }
}

export function mark(prototype: object, key: PropertyKey, value: unknown): void {
  if (!(key in prototype)) Object.defineProperty(prototype, key, { value, writable: true });
}
