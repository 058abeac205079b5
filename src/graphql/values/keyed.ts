import { inspect } from '../../core/http/inspect';
import { addKey, KEY, keyOf } from './value-key';

/** Something that is compared and hashed by its `key`. Logs show its document, without values. */
export class Keyed {
  /**
   * A digest that is the same for two objects exactly if they are equal. Use it as a cache key.
   *
   * It covers the document, the options, the variables including the order of their keys, the
   * schema's settings and the classes. A server and a minified bundle compute the same key, unless
   * it involves a file, or one of several classes with the same members. Anyone who has the key can
   * test guesses at the variables, so keep the key of a login operation out of logs.
   */
  declare readonly key: string;
  /** @internal */
  declare readonly [KEY]: () => string;
  readonly #label: string;
  readonly #document: () => string;

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** @internal */
  constructor(label: string, document: () => string, key: () => string) {
    this.#label = label;
    this.#document = document;
    addKey(Object.defineProperty(this, KEY, { value: key }));
  }

  /**
   * @internal Makes another way to run the same thing, such as `pages()`, with a key of its own.
   */
  variant<Members extends object>(label: string, members: Members): Members {
    const variant = new Keyed(label, this.#document, () => keyOf(label, this.key));
    // Not enumerable, or deep comparisons would find that the functions differ.
    for (const name of Reflect.ownKeys(members)) {
      Object.defineProperty(variant, name, { value: members[name as keyof Members] });
    }
    return variant as unknown as Members;
  }

  /** The parts that are safe to log. */
  toJSON(): { document: string; key: string } {
    return { document: this.#document(), key: this.key };
  }

  /** @internal */
  [inspect](): string {
    try {
      return `${this.#label} ${this.#document()}`;
    } catch (error) {
      // An unchecked selection may fail to print, and logging must not throw.
      return `${this.#label} (${String(error)})`;
    }
  }
}
