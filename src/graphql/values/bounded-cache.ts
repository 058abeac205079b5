const CAPACITY = 500;

/** One cache for each owner, which forgets its oldest entry when it is full. */
export class BoundedCache<Value> {
  readonly #caches = new WeakMap<object, Map<string, Value>>();

  get(owner: object, key: string, make: () => Value): Value {
    let cache = this.#caches.get(owner);
    if (!cache) this.#caches.set(owner, (cache = new Map()));
    let value = cache.get(key);
    if (value === undefined) {
      value = make();
      if (cache.size >= CAPACITY) cache.delete(cache.keys().next().value!);
      cache.set(key, value);
    }
    return value;
  }
}
