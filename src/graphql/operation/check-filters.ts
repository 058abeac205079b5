// Refuses a mutation whose filter has only `undefined` values, and so would match every row.
import type { Path } from '../../core/http/value-path';
import { idField, isRoot } from '../registry/implied-keys';
import { nameOf } from '../registry/type-ref';
import type { CheckedTree } from '../selection/checked-tree';
import { FILTER, hadUndefinedFields } from '../values/emptied';
import { isRecord } from '../values/json-value';
import { NAME, Placeholder } from '../values/placeholder';
import { refuseValue } from '../values/refusal';
import type { Plan } from './plan';

/** The name of an `or` filter, which matches every row as soon as one of its branches does. */
const ANY_OF = /^[_$]?or$/i;

/**
 * `'empty'` is a `{}` that the user wrote. `'emptied'` became empty by dropping `undefined` values.
 */
type Content = 'value' | 'empty' | 'emptied';

/** @throws SelectionError */
export function checkFilters(plan: Plan): void {
  if (plan.kind !== 'mutation') return;
  const { selected } = plan;
  const variables = new Map(Object.entries({ ...selected?.defaults, ...plan.variables }));
  const resolve = (json: unknown): unknown =>
    json instanceof Placeholder ? variables.get(json[NAME]) : json;

  function contentOf(given: unknown, name: string): Content {
    const json = resolve(given);
    if (json === undefined) return 'emptied';
    const isList = Array.isArray(json);
    if (isList ? !json.length : !isRecord(json)) return 'value';
    const all = Object.entries(json as object).map(([key, item]) => contentOf(item, key));
    if (isList && ANY_OF.test(name) && all.includes('emptied')) return 'emptied';
    if (all.includes('value')) return 'value';
    return all.includes('emptied') || hadUndefinedFields.has(json as object) ? 'emptied' : 'empty';
  }

  function checkValue(given: unknown, path: Path): void {
    const json = resolve(given);
    const name = String(path.at(-1));
    if (!Array.isArray(json) && !isRecord(json)) return;
    if (!FILTER.test(name))
      return Object.entries(json).forEach(([key, item]) =>
        checkValue(item, [...path, Array.isArray(json) ? Number(key) : key]),
      );
    if (contentOf(json, name) !== 'emptied') return;
    const hint = ' Give it a value, or write {} to mean every row.';
    refuseValue('This filter has only undefined values, so it would match every row', path, hint);
  }

  /**
   * Checks the arguments in a tree. It descends into fields that may be namespaces of mutations,
   * but not into entities or root types, whose fields only read.
   */
  function checkTree(tree: CheckedTree, outer: Path): void {
    const { registry } = selected!;
    for (const node of tree) {
      if (node.kind === 'fragment') {
        checkTree(node.selection, outer);
        continue;
      }
      const path = [...outer, node.key];
      for (const { name, value, variable } of node.args)
        checkValue(variable ? variables.get(variable) : value, [...path, name]);
      const type = registry.type(nameOf(node.definition.type));
      if (node.selection && !isRoot(registry, type) && !idField(registry, type))
        checkTree(node.selection, path);
    }
  }

  if (selected) checkTree(selected.tree, ['mutation']);
  else checkValue(plan.variables, ['variables']);
}
