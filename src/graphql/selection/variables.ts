import type { Path } from '../../core/http/value-path';
import type { TypeRef } from '../registry/introspection';
import { printType } from '../registry/type-ref';
import { sameJson } from '../values/json-value';

/** One argument's value on its way to the server. */
export interface Variable {
  readonly name: string;
  readonly type: TypeRef;
  /** As JSON, with a placeholder wherever a prepared operation gets a value later. */
  readonly value: unknown;
  /** As it was given. */
  readonly input: unknown;
  readonly path: Path;
}

/** The variables of one operation. Their names depend on the selection, not on the values. */
export class VariableSet {
  readonly all: Variable[] = [];
  readonly #byPlace = new Map<string, Variable[]>();
  readonly #lastSuffix = new Map<string, number>();

  /**
   * Returns the variable for the argument at `path`. Equal values share one, since a server merges
   * two fields only if they use the same variables.
   */
  add(path: Path, type: TypeRef, value: unknown, input: unknown): string {
    const place = path.join('.');
    const earlier = this.#byPlace.get(place) ?? [];
    let variable = earlier.find(
      other => printType(other.type) === printType(type) && sameJson(other.value, value),
    );
    if (!variable) {
      variable = { name: this.#freeName(path.at(-1) as string), type, value, input, path };
      this.#byPlace.set(place, [...earlier, variable]);
      this.all.push(variable);
    }
    return variable.name;
  }

  #freeName(base: string): string {
    let name = base;
    let suffix = this.#lastSuffix.get(base) ?? 1;
    while (this.#lastSuffix.has(name)) name = base + ++suffix;
    this.#lastSuffix.set(name, 1).set(base, suffix);
    return name;
  }
}
