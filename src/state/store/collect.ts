// Drops the objects, slots and views that nothing in use can reach.
import { current, type Entry, someEntry, type Stamp } from '../records/entry';
import { TOGETHER } from '../records/together';
import type { Cache } from './cache';
import { firstView, View, viewOf } from './view';

let lastMark = 0;

/**
 * @param inUse The views that are watched, or are kept in case they are asked for again.
 * @param isSpared Whether a value must stay though nothing shows it.
 * @param notes The root's slots that belong to those views, but to no field.
 * @returns How many objects are left.
 */
export function collect(
  cache: Cache,
  inUse: Iterable<View>,
  isSpared: (stamp: Stamp) => boolean,
  notes: ReadonlySet<string>,
): number {
  const { root, records } = cache;
  const mark = ++lastMark;
  const shown = new Set<Entry>([root]);
  function visit(view: View): void {
    if (view.mark === mark) return;
    view.mark = mark;
    shown.add(view.entry);
    for (const { slot, position } of view.shape.fields) {
      if (position)
        someEntry(view.entry.values[slot], child =>
          visit(viewOf(child, position.shapeFor(child.type))),
        );
    }
  }
  for (const view of inUse) visit(view);

  // A spared slot keeps all that it leads to.
  const keyed = records.index.all();
  const whole = new Set<Entry>();
  const keep = (entry: Entry): void => void whole.add(entry);
  for (const entry of new Set([...shown, ...keyed])) {
    const isNeeded = entry.goneAt && isSpared({ order: entry.goneAt, fetched: 0, at: 0 });
    if (isNeeded) shown.add(entry);
    for (const slot in entry.values) {
      if (!isSpared(entry.stampOf(slot))) continue;
      shown.add(entry);
      someEntry(entry.values[slot], keep);
    }
  }
  for (const entry of whole) {
    shown.add(entry);
    for (const slot in entry.values) someEntry(entry.values[slot], keep);
  }

  for (const entry of shown) {
    const views = pruneViews(entry, mark);
    if (whole.has(entry)) continue;
    const read =
      views.length === 1
        ? views[0]!.shape.slots
        : new Set(views.flatMap(view => [...view.shape.slots]));
    for (const slot in entry.values) {
      const isKept =
        read.has(slot) ||
        notes.has(slot) ||
        slot === TOGETHER ||
        isSpared(entry.stampOf(slot)) ||
        records.keys.isKeyField(entry.type, slot);
      if (isKept) continue;
      delete entry.values[slot];
      delete entry.stamps?.[slot];
    }
  }
  for (const entry of keyed) {
    if (shown.has(current(entry))) continue;
    entry.isLive = false;
    entry.views = undefined;
  }
  records.index.prune();
  return shown.size;
}

function pruneViews(entry: Entry, mark: number): View[] {
  const kept: View[] = [];
  for (let view = firstView(entry); view; view = view.next) if (view.mark === mark) kept.push(view);
  kept.forEach((view, i) => {
    view.next = kept[i + 1];
    const { parents } = view;
    if (parents instanceof View) view.parents = parents.mark === mark ? parents : undefined;
    else for (const parent of parents ?? []) if (parent.mark !== mark) parents!.delete(parent);
  });
  entry.views = kept[0];
  return kept;
}
