// Fills an operation's variables into its tree, so that each field knows its field key.
import { idOf } from '../../graphql/operation/loader-cache';
import type { Selected } from '../../graphql/operation/plan';
import type {
  CheckedArgument,
  CheckedDirective,
  CheckedField,
  CheckedFragment,
  CheckedTree,
} from '../../graphql/selection/checked-tree';
import type { Arguments } from '../../graphql/selection/tree';
import { mapChildren } from '../../graphql/values/exact-json';
import { NAME, Placeholder } from '../../graphql/values/placeholder';
import { canonical, fieldKeyOf } from './field-keys';
import { scopeArguments } from './scopes';

interface Bound {
  /** Whether `@skip` or `@include` leaves it out. */
  readonly isOff: boolean;
  readonly isDeferred: boolean;
  /** Equal for nodes that select and load the same. */
  readonly signature: string;
}

export interface BoundField extends Bound, Omit<CheckedField, 'selection'> {
  /** The arguments as JSON. */
  readonly values: Arguments;
  readonly fieldKey: string;
  /** Those of its arguments that are scopes, if any are. */
  readonly scope: Arguments | undefined;
  /** The directives around it that may change its value, such as Shopify's `@inContext`. */
  readonly context: string;
  readonly isStreamed: boolean;
  readonly selection?: BoundTree;
}

export interface BoundFragment extends Bound, Omit<CheckedFragment, 'selection'> {
  readonly selection: BoundTree;
}

export type BoundTree = readonly (BoundField | BoundFragment)[];

/** Overrides the field key of the field at `path`, or returns `undefined` to keep the usual one. */
export type Rekey = (
  field: CheckedField,
  path: readonly string[],
  values: Arguments,
  scope: Arguments | undefined,
) => string | undefined;

/** Directives that affect only whether and when a value arrives, and never the value itself. */
const HARMLESS = /^(include|skip|defer|stream|cached|cacheControl|live)$/;

export function signatureOf(tree: BoundTree): string {
  return tree.map(node => node.signature).join(' ');
}

/** The fields at the top of a tree that are not left out. */
export function fieldsIn(tree: BoundTree): BoundField[] {
  return tree.flatMap(node =>
    node.isOff ? [] : node.kind === 'field' ? [node] : fieldsIn(node.selection),
  );
}

export function bind(selected: Selected, given: Arguments, rekey?: Rekey): BoundTree {
  const { registry } = selected;
  const variables = new Map(Object.entries({ ...selected.defaults, ...given }));
  const fill = (json: unknown): unknown =>
    json instanceof Placeholder ? variables.get(json[NAME]) : mapChildren(json, fill);
  const valuesOf = (args: readonly CheckedArgument[]): Arguments =>
    Object.fromEntries(
      args
        .map(({ name, value, variable }) => [
          name,
          variable ? variables.get(variable) : fill(value),
        ])
        .filter(([, value]) => value !== undefined),
    );
  const contextOf = (directives: readonly CheckedDirective[]): string =>
    directives
      .map(({ name, args }) => (HARMLESS.test(name) ? '' : `@${name}${canonical(valuesOf(args))}`))
      .join('');

  function bindTree(tree: CheckedTree, path: readonly string[], outer: string): BoundTree {
    return tree.map(node => {
      const condition = (name: string): unknown => {
        const directive = node.directives.find(one => one.name === name);
        return directive && (valuesOf(directive.args).if ?? true);
      };
      const isOff = condition('skip') === true || condition('include') === false;
      const isDeferred = condition('defer') === true;
      const own = contextOf(node.directives);
      const flags = `${isOff ? '-' : ''}${isDeferred ? '?' : ''}`;
      if (node.kind === 'fragment') {
        const selection = bindTree(node.selection, path, outer + own);
        const signature = `${flags}.${node.on?.name ?? ''}#${node.cls ? idOf(node.cls) : ''}{${signatureOf(selection)}}`;
        return { ...node, isOff, isDeferred, selection, signature };
      }
      const at = [...path, node.key];
      const values = valuesOf(node.args);
      const scopes = scopeArguments(name => registry.scopes.has(name), node.definition, values);
      const scope = scopes.length ? Object.fromEntries(scopes) : undefined;
      const fieldKey =
        (rekey?.(node, at, values, scope) ?? fieldKeyOf(registry, node.definition, values)) + own;
      const isStreamed = condition('stream') === true;
      const selection = node.selection && bindTree(node.selection, at, outer);
      const marks = `${flags}${isStreamed ? '*' : ''}${node.isAdded ? '+' : ''}`;
      const signature = `${marks}${node.key}:${fieldKey}${outer}${selection ? `{${signatureOf(selection)}}` : ''}`;
      return {
        ...node,
        isOff,
        isDeferred,
        isStreamed,
        values,
        fieldKey,
        scope,
        context: outer,
        selection,
        signature,
      };
    });
  }
  return bindTree(selected.tree, [], contextOf(selected.directives));
}
