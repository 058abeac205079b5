/** The places that a reply's errors point at, as a tree. Its root stands for `data`. */
export class ErrorPaths {
  /** Whether an error points exactly here. One with no path points at the root. */
  isEnd = false;
  readonly #below = new Map<string, ErrorPaths>();

  add(errors: readonly { readonly path?: unknown }[]): this {
    for (const { path } of errors) {
      const steps: unknown[] = Array.isArray(path) ? path : [];
      steps.reduce<ErrorPaths>((place, step) => place.#grow(keyOf(step)), this).isEnd = true;
    }
    return this;
  }

  /** The place one step down, if an error points at it or into it. */
  at(step: unknown): ErrorPaths | undefined {
    return this.#below.get(keyOf(step));
  }

  along(path: readonly unknown[]): ErrorPaths | undefined {
    return path.reduce<ErrorPaths | undefined>((place, step) => place?.at(step), this);
  }

  #grow(key: string): ErrorPaths {
    if (!this.#below.has(key)) this.#below.set(key, new ErrorPaths());
    return this.#below.get(key)!;
  }
}

/** Some servers write an index as text. */
function keyOf(step: unknown): string {
  return typeof step === 'object' ? '' : String(step);
}
