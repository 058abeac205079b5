// Fields of classes that a server would refuse to merge travel under aliases. Only the document and
// the raw reply have those: all that reads the reply sees the keys that were selected.
import type { CheckedField, CheckedTree } from '../selection/checked-tree';
import { isRecord } from '../values/json-value';
import type { Reply } from './errors';

/** The keys that hold objects. Nothing in a scalar's JSON may be renamed. */
type Nesting = Map<string, Nesting>;

/**
 * Gives each of `fields` an alias that `text`, the printed `tree`, does not hold.
 *
 * @returns What takes them out of a reply again.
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

/** An object's class and that of its interface may each have brought a part of one field. */
function combine(entries: readonly (readonly [string, unknown])[]): object {
  const values = new Map<string, unknown>();
  for (const [key, value] of entries) values.set(key, merge(values.get(key), value));
  return Object.fromEntries(values);
}

function merge(a: unknown, b: unknown): unknown {
  if (isRecord(a) && isRecord(b)) return combine([a, b].flatMap(Object.entries));
  if (Array.isArray(a) && Array.isArray(b)) return a.map((item, i) => merge(item, b[i]));
  // An error that nulls one part nulls the field. A part that is put off is undefined.
  return a === null || b === undefined ? a : b;
}
