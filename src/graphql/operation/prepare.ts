// Checks a selection with placeholders, which fixes its text, and fills in their values afterwards.
import { didYouMean } from '../../core/http/suggest';
import type { OperationKind } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { MissingArgument, NoSuchArgument, SelectionError } from '../registry/selection-errors';
import { printType } from '../registry/type-ref';
import type { Adjust } from '../selection/check';
import type { CheckedTree } from '../selection/checked-tree';
import type { Variable } from '../selection/variables';
import { Dumper } from '../values/dump';
import { mapChildren } from '../values/exact-json';
import { NAME, Placeholder } from '../values/placeholder';
import { compile } from './compile';
import type { OperationOptions, Plan } from './plan';

type Values = ReadonlyMap<string, unknown>;

/** Makes the `$` of a build function, and a map that collects the names that are read from it. */
export function placeholders(): [$: never, names: ReadonlyMap<string, unknown>] {
  const made = new Map<string, Placeholder>();
  const $ = new Proxy(
    {},
    {
      get(_, name: string): Placeholder {
        if (!made.has(name)) made.set(name, new Placeholder(name));
        return made.get(name)!;
      },
    },
  );
  return [$ as never, made];
}

function checkNames(kind: OperationKind, values: Values, known: ReadonlySet<string>): void {
  for (const name of values.keys()) {
    if (known.has(name)) continue;
    const cause = new NoSuchArgument(`The operation has no variable "${name}"`);
    throw new SelectionError(cause, [kind], didYouMean(name, known), name);
  }
}

function filled(
  registry: Registry,
  plan: Plan,
  variables: readonly Variable[],
  values: Values,
): Plan {
  const dumper = new Dumper(registry, values);
  const entries: [string, unknown][] = [];
  for (const { name, type, input, path } of variables) {
    if (dumper.resolve(input) !== undefined) entries.push([name, dumper.dump(input, type, path)]);
    else if (type.kind === 'NON_NULL') {
      const needed = `"${(input as Placeholder)[NAME]}": ${printType(type)}`;
      throw new SelectionError(
        new MissingArgument(`The operation needs the variable ${needed}`),
        path,
      );
    }
  }
  dumper.finish();
  const { hasSpecialValues } = dumper;
  return { ...plan, variables: Object.fromEntries(entries), hasSpecialValues };
}

/** Checks an operation once. Gives its plan with placeholders, and the function that fills them in. */
export function prepareOperation(
  registry: Registry,
  kind: OperationKind,
  build: unknown,
  options?: OperationOptions,
): [template: Plan, fill: (values: Values) => Plan] {
  const preparing = new Dumper(registry, 'later');
  const { plan, variables } = compile(preparing, kind, build, options);
  return [
    plan,
    values => {
      checkNames(kind, values, preparing.placeholders);
      return filled(registry, plan, variables, values);
    },
  ];
}

/**
 * The variables of a prepared connection. Paging adds to the selection, so the values are filled in
 * each time that a plan is compiled.
 */
export interface Binding {
  /** `'later'` for the template, which has no values and is used only by the CLI and for checks. */
  readonly bound: Values | 'later';
  /** Compiles a page. The arguments in the returned tree have their values, for paging to read. */
  compile(
    selection: unknown,
    options: OperationOptions,
    adjust: Adjust,
  ): { plan: Plan; tree: CheckedTree };
}

/** @param names Complete only after the selection is checked, since a class reads `$` only then. */
export function bindingOf(registry: Registry, names: Values, bound: Binding['bound']): Binding {
  return {
    bound,
    compile(selection, options, adjust) {
      const compiled = compile(new Dumper(registry, 'later'), 'query', selection, options, adjust);
      let { plan } = compiled;
      if (bound !== 'later') {
        checkNames('query', bound, new Set([...names.keys()].map(String)));
        plan = filled(registry, plan, compiled.variables, bound);
      }
      return { plan, tree: withValues(compiled.tree, new Map(Object.entries(plan.variables))) };
    },
  };
}

function withValues(tree: CheckedTree, variables: Values): CheckedTree {
  const known = (json: unknown): unknown =>
    json instanceof Placeholder ? undefined : mapChildren(json, known);
  return tree.map(node => {
    const selection = node.selection && withValues(node.selection, variables);
    if (node.kind === 'fragment') return { ...node, selection: selection! };
    const args = node.args.map(arg => ({ ...arg, value: known(variables.get(arg.variable!)) }));
    return { ...node, args, selection };
  });
}
