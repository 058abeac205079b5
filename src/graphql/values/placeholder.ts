import { UsageError } from '../../core/http/errors';

export const NAME = Symbol('name');

/** Stands for a variable of a prepared operation until its value is given. */
export class Placeholder {
  readonly [NAME]: string;

  constructor(name: string) {
    this[NAME] = name;
    // Throw on any property access. `$.input.title` compiles, and would otherwise silently be
    // undefined.
    return new Proxy(this, {
      get(target, key): unknown {
        if (key === Symbol.toStringTag) return 'Placeholder';
        if (typeof key === 'symbol' && key !== Symbol.toPrimitive) return Reflect.get(target, key);
        throw new UsageError(`$.${name} has no value yet. Pass it on whole, as an argument.`);
      },
    });
  }
}
