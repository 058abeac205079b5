import { Keyed } from '../values/keyed';
import type { Untyped } from '../values/untyped';
import { keyOf, schemaKey } from '../values/value-key';
import { printLiteral } from './literal';
import { Printer } from './print';
import { printable, type Setting } from './printable';
import { TREE, type Tree } from './tree';

declare const TYPES: unique symbol;

/**
 * A finished selection, from {@link select} or `schema.fragment`. You can pass it wherever a build
 * function is accepted, including to `$use`.
 */
export class Selection<Result = unknown, On extends string = Untyped> extends Keyed {
  declare readonly [TYPES]?: { result: Result; on: On };
  readonly #tree: Tree;
  readonly #setting: Setting;

  /** @internal */
  constructor(tree: Tree, setting: Setting = {}) {
    super(
      'Selection',
      () => documentOf(tree),
      () => keyOf(partsOf(tree, setting), setting.registry && schemaKey(setting.registry)),
    );
    this.#tree = tree;
    this.#setting = setting;
  }

  /** @internal */
  get [TREE](): Tree {
    return this.#tree;
  }

  /** With any other tag, lodash and SWR would compare selections by identity. */
  get [Symbol.toStringTag](): string {
    return 'Object';
  }

  /**
   * The selection as indented GraphQL. One from {@link select} has no schema, so it prints enum
   * values as strings.
   */
  override toString(): string {
    const { registry } = this.#setting;
    return new Printer(({ value, type }) => printLiteral(value, type, registry), '  ').selection(
      printable(this.#tree, this.#setting, () => {}),
    );
  }
}

const WITHOUT_VALUES = /* @__PURE__ */ new Printer(({ name }) => `$${name}`, '');

/** A tree on one line, with a variable in the place of each value. */
export function documentOf(tree: Tree): string {
  return WITHOUT_VALUES.selection(printable(tree, {}));
}

/** Everything that distinguishes a tree from others, for use in a key. */
export function partsOf(tree: Tree, setting: Setting): unknown[] {
  const parts: unknown[] = [];
  return [WITHOUT_VALUES.selection(printable(tree, setting, part => parts.push(part))), parts];
}
