/** Named moments, by which a page and its server wait for each other without a clock. */
export class Signals {
  readonly #moments = new Map<string, { reached: Promise<void>; reach(): void }>();

  give(name: string): void {
    this.#moment(name).reach();
  }

  until(name: string): Promise<void> {
    return this.#moment(name).reached;
  }

  #moment(name: string) {
    if (!this.#moments.has(name)) {
      let reach!: () => void;
      const reached = new Promise<void>(resolve => (reach = resolve));
      this.#moments.set(name, { reached, reach });
    }
    return this.#moments.get(name)!;
  }
}
