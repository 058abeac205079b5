// Some values cannot be turned back into JSON: their scalar has no `dump`, or a `@Transform`
// changed them. Objects with such fields remember what they came from, for `schema.serialize`.

export interface Original {
  /** What the property was given. If it holds anything else, the original is out of date. */
  readonly value: unknown;
  /** A leaf's JSON, or for an object field what was loaded before the transform. */
  readonly source: unknown;
}

class Adopter {
  constructor(instance: object) {
    return instance;
  }
}

/** Adds a private field to an existing object, which is faster than a WeakMap and as hidden. */
export class Originals extends Adopter {
  readonly #byKey = new Map<string, Original>();

  static get(instance: object, key: string): Original | undefined {
    return #byKey in instance ? instance.#byKey.get(key) : undefined;
  }

  static set(instance: object, key: string, original: Original): void {
    (#byKey in instance ? instance : new Originals(instance)).#byKey.set(key, original);
  }
}
