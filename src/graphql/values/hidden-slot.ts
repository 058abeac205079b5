/** A value that any object can carry, unseen by reflection. */
export interface HiddenSlot<Value> {
  get(owner: object): Value | undefined;
  set(owner: object, value: Value): void;
}

class Adopter {
  constructor(owner: object) {
    return owner;
  }
}

/** Works as a WeakMap would, but by a private field, which the garbage collector finds cheaper. */
export function hiddenSlot<Value>(): HiddenSlot<Value> {
  return class Slot extends Adopter {
    #value: Value | undefined;

    static get(owner: object): Value | undefined {
      return #value in owner ? owner.#value : undefined;
    }

    static set(owner: object, value: Value): void {
      (#value in owner ? owner : new Slot(owner)).#value = value;
    }
  };
}
