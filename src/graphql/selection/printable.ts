// Makes an unchecked tree fit for the printer, with the help of a schema if there is one.
import { type Class, declarationOf, originOf } from '../decorators/metadata';
import type { InputDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { nameOf } from '../registry/type-ref';
import { Dumper } from '../values/dump';
import { toJson } from '../values/json-value';
import { checkName } from './build-tree';
import type { CheckedArgument } from './checked-tree';
import { below, selectionOf, type Trail } from './class-selection';
import type { Printable } from './print';
import type { Arguments, Tree } from './tree';

/** Where a tree stands in a schema. Without a `type` it is one fragment, which names its own. */
export interface Setting {
  readonly registry?: Registry;
  readonly type?: NamedType;
  /** The values of its placeholders, if it has any. */
  readonly bound?: Dumper['bound'];
}

/**
 * @param see Called with each argument's value as JSON, and with each class. Without it, values are
 * not read.
 */
export function printable(
  root: Tree,
  { registry, type, bound }: Setting,
  see?: (part: unknown) => void,
): Printable {
  const argumentsOf = (
    args: Arguments = {},
    inputs?: readonly InputDefinition[] | null,
  ): CheckedArgument[] =>
    Object.entries(args).flatMap(([name, given]) => {
      const dumper = new Dumper(registry!, bound);
      if ((bound ? dumper.resolve(given) : given) === undefined) return [];
      checkName(name, []);
      const type = inputs?.find(input => input.name === name)?.type;
      const value =
        see && (type ? dumper.dump(given, type, [name]) : toJson(given, [name], DEFAULT_MAX_DEPTH));
      see?.(value);
      return { name, type, value };
    });

  const visit = (tree: Tree, parent: NamedType | undefined, trail: Trail): Printable =>
    tree.flatMap((node): Printable => {
      const directives = (node.kind === 'directive' ? [node] : (node.directives ?? [])).map(
        ({ name, args }) => {
          checkName(name, []);
          return { name, args: argumentsOf(args, registry?.directive(name)?.args) };
        },
      );
      if (node.kind === 'directive') {
        see?.(directives.map(({ name, args }) => [name, args.map(arg => arg.name)]));
        return [];
      }
      if (node.kind === 'field') {
        const { name, alias: key = name } = node;
        const field = parent && registry!.field(parent, name);
        const args = argumentsOf(node.args, field?.args);
        const selection =
          node.selection &&
          visit(node.selection, field && registry!.type(nameOf(field.type)), trail);
        return [{ kind: 'field', name, key, args, directives, selection }];
      }
      const { on } = node;
      const cls: Class | undefined = typeof on === 'function' ? on : undefined;
      const name = cls ? (declarationOf(cls)?.name ?? cls.name) : (on as string | undefined);
      if (name !== undefined) checkName(name, []);
      if (name) see?.(cls && originOf(cls));
      const inner = name ? registry?.find(name) : parent;
      const selection = node.selection
        ? visit(node.selection, inner, trail)
        : cls
          ? selectionOf(cls, trail, []).flatMap(f => visit([f], inner, below(trail, cls, f)))
          : [];
      return [{ kind: 'fragment', on: name ? { name } : undefined, directives, selection }];
    });

  return visit(root, type, []);
}
