// One entry seen through one shape: its snapshot, kept until a slot that it reads changes.
import type { Instance } from '../../graphql/results/guard-class';
import { hiddenSlot } from '../../graphql/values/hidden-slot';
import type { Entry } from '../records/entry';
import type { ObjectShape } from '../records/shapes';

/** Bits of a view's `status`. The first two pass from a view to those that hold it. */
export const MISSING = 1;
export const FAILED = 2;
export const GONE = 4;
export const DIRTY = 8;

/** The entry that a snapshot was made from, which it need not show the key of. */
export const entryOf = hiddenSlot<Entry>();

type Patch = readonly [View, Instance];

/** Each patch searches a list, so beyond this many it is read anew. */
const MAX_PATCHES = 8;

export class View {
  /** The latest whole snapshot. It outlasts a time of being incomplete, so that it can come back. */
  snapshot: Instance | undefined = undefined;
  status = DIRTY;
  /** What the snapshot's properties were made from, if they do not show it themselves. */
  inputs: readonly unknown[] | undefined = undefined;
  /** Most views have one holder, which then needs no set. */
  parents: View | Set<View> | undefined = undefined;
  /** If it is out of date only through a few views that it holds: each, and what it showed. */
  patches: Patch[] | undefined = undefined;
  isWatched = false;
  /** The last collection that found it in use. */
  mark = 0;

  constructor(
    readonly entry: Entry,
    readonly shape: ObjectShape,
    public next: View | undefined,
  ) {}
}

export function firstView(entry: Entry): View | undefined {
  return entry.views as View | undefined;
}

export function viewOf(entry: Entry, shape: ObjectShape): View {
  for (let view = firstView(entry); view; view = view.next) if (view.shape === shape) return view;
  return (entry.views = new View(entry, shape, firstView(entry))) as View;
}

/** Marks a view and all that hold it as out of date. Their next reading links them again. */
export function soil(view: View, watched: Set<View>, patch?: Patch): void {
  const { parents, patches, status, snapshot } = view;
  if (view.isWatched) watched.add(view);
  const earlier = status ? patches : [];
  view.patches = patch && earlier && earlier.length < MAX_PATCHES ? [...earlier, patch] : undefined;
  view.status = DIRTY;
  view.parents = undefined;
  const own = status ? undefined : ([view, snapshot!] as const);
  if (parents instanceof View) soil(parents, watched, own);
  else for (const parent of parents ?? []) soil(parent, watched, own);
}

export function link(view: View, parent: View): void {
  const { parents } = view;
  if (!parents) view.parents = parent;
  else if (parents instanceof Set) parents.add(parent);
  else if (parents !== parent) view.parents = new Set([parents, parent]);
}
