import { declarationOf } from '../decorators/metadata';
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { toJson } from '../values/json-value';
import type { Untyped } from '../values/untyped';
import { checkName } from './build-tree';
import type { CheckedArgument, CheckedDirective } from './checked-tree';
import { selectionOf, type Trail } from './class-selection';
import { printLiteral } from './literal';
import { type Printable, Printer } from './print';
import { type Arguments, type DirectiveNode, TREE, type Tree } from './tree';

declare const TYPES: unique symbol;

/**
 * A finished selection, from {@link select} or `schema.fragment`. It goes wherever a build
 * function does, and into `$use`.
 */
export class Selection<Result = unknown, On extends string = Untyped> {
  declare readonly [TYPES]?: { result: Result; on: On };
  readonly #tree: Tree;

  /** @internal */
  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** @internal */
  get [TREE](): Tree {
    return this.#tree;
  }

  get [Symbol.toStringTag](): string {
    return 'Selection';
  }

  /** Indented GraphQL. No schema says what is an enum here, so enum values are quoted. */
  toString(): string {
    return new Printer(arg => printLiteral(arg.value), '  ').selection(printable(this.#tree, []));
  }
}

function printable(tree: Tree, trail: Trail): Printable {
  return tree.flatMap((node): Printable => {
    if (node.kind === 'directive') return [];
    const directives = node.directives?.map(printableDirective) ?? [];
    const selection = node.selection && printable(node.selection, trail);
    if (node.kind === 'field') {
      const { name, alias: key = name } = node;
      return [{ ...node, key, args: printableArguments(node.args), directives, selection }];
    }
    const { on } = node;
    const name = typeof on === 'function' ? (declarationOf(on)?.name ?? on.name) : on;
    if (name !== undefined) checkName(name, []);
    const fields =
      selection ??
      (typeof on === 'function'
        ? selectionOf(on, trail, []).flatMap(f => printable([f], [...trail, [on, f.alias!]]))
        : []);
    return [{ kind: 'fragment', on: name ? { name } : undefined, directives, selection: fields }];
  });
}

function printableDirective({ name, args }: DirectiveNode): CheckedDirective {
  checkName(name, []);
  return { name, args: printableArguments(args) };
}

function printableArguments(args: Arguments = {}): CheckedArgument[] {
  const json = toJson(args, [], DEFAULT_MAX_DEPTH) as Arguments;
  return Object.entries(json).map(([name, value]) => {
    checkName(name, []);
    return { name, value };
  });
}
