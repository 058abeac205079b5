// If two classes select fields under one key that a server would refuse to merge, those fields are
// sent under aliases. Only the document and the raw reply have the aliases. Everything that reads
// the reply sees the keys that were selected.
import type { CheckedField, CheckedTree } from '../selection/checked-tree';
import { isRecord } from '../values/json-value';
import type { Reply } from './errors';

/** The keys that hold objects. Nothing in a scalar's JSON may be renamed. */
type Nesting = Map<string, Nesting>;

/**
 * Gives each of `fields` an alias that does not occur in `text`, the printed `tree`.
 *
 * @returns A function that renames them back in a reply.
 */
export function aliasOnWire(
  fields: Iterable<CheckedField>,
  tree: CheckedTree,
  text: string,
): (reply: Reply) => Reply {
  const keys = new Map<unknown, string>();
  let count = 0;
  for (const field of fields) {
    do field.wireKey = `${field.key}_${++count}`;
    while (text.includes(field.wireKey));
    keys.set(field.wireKey, field.key);
  }
  const keyOf = <Step>(step: Step): Step | string => keys.get(step) ?? step;
  const restore = (value: unknown, nesting?: Nesting): unknown => {
    if (nesting && Array.isArray(value)) return value.map(item => restore(item, nesting));
    if (!nesting || !isRecord(value)) return value;
    return combine(
      Object.entries(value).map(([key, item]) => [keyOf(key), restore(item, nesting.get(key))]),
    );
  };
  const root = nestingOf(tree);
  return reply => ({
    ...reply,
    data: restore(reply.data, root) as Reply['data'],
    errors: reply.errors.map(error =>
      Array.isArray(error.path) ? { ...error, path: error.path.map(keyOf) } : error,
    ),
  });
}

function nestingOf(tree: CheckedTree, nesting: Nesting = new Map()): Nesting {
  for (const node of tree) {
    if (node.kind === 'fragment') nestingOf(node.selection, nesting);
    else if (node.selection) {
      const key = node.wireKey ?? node.key;
      nesting.set(key, nestingOf(node.selection, nesting.get(key)));
    }
  }
  return nesting;
}

/**
 * Merges entries with the same key. An object's class and its interface's may each select part of a
 * field.
 */
function combine(entries: readonly (readonly [string, unknown])[]): object {
  const values = new Map<string, unknown>();
  for (const [key, value] of entries) values.set(key, merge(values.get(key), value));
  return Object.fromEntries(values);
}

function merge(a: unknown, b: unknown): unknown {
  if (isRecord(a) && isRecord(b)) return combine([a, b].flatMap(Object.entries));
  if (Array.isArray(a) && Array.isArray(b)) return a.map((item, i) => merge(item, b[i]));
  // If an error made one part null, the whole field is null. A deferred part is undefined.
  return a === null || b === undefined ? a : b;
}
