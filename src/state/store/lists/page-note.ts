// For each connection, the root record has a note of where the next page starts. The note is null
// after the last page.
import type { Position as PagePosition } from '../../../graphql/paging/page-style';
import { confirmedValues, isGone, isList, jsonOfLeaf, Leaf } from '../../records/record';
import type { ObjectRecord, Value, ValueReader } from '../../records/record';
import type { Records } from '../../records/records';
import type { Source } from '../requests/source';
import { holderAt } from './list-path';

/** `removed` counts the rows that have left the list since its last page came. */
type Note = PagePosition & { readonly removed?: number };

/**
 * Rows that a draft has added at the end where a connection grows, and that no page has brought
 * yet. They stay at that end as more pages are loaded.
 */
export const awaited = new WeakSet<ObjectRecord>();

/** The note's key in the root. */
export function nextNote({ pagesTag = '' }: Source): string {
  return `@next${pagesTag}`;
}

/** The key of a second note, which says how far back the list has been loaded (previous-rows.ts). */
export function previousNote({ pagesTag = '' }: Source): string {
  return `@previous${pagesTag}`;
}

export function noteOf({ root }: Records, source: Source): Note | undefined {
  return (jsonOfLeaf(root.values[nextNote(source)]) ?? undefined) as Note | undefined;
}

export function asNote(position: Note | undefined): Value {
  return position ? new Leaf(position, position) : null;
}

export function rowsOf(
  { root }: Records,
  { top, connection }: Source,
  valuesOf = confirmedValues,
): readonly Value[] {
  const [holder, shape] = holderAt(root, top, connection!.list) ?? [];
  const rows =
    holder && valuesOf(holder)[shape!.byKey.get(connection!.list.at(-1)!)?.fieldKey ?? ''];
  return isList(rows) ? rows : [];
}

/**
 * Counts rows that are removed from a list paged by offset or page number, so that `nextPosition`
 * can allow for them.
 */
export function noteLostRows(
  records: Records,
  source: Source,
  count: (rows: readonly Value[]) => number,
): void {
  const next = source.connection?.style.counts && noteOf(records, source);
  const lost = next ? count(rowsOf(records, source)) : 0;
  if (next && lost)
    records.amend(
      records.root,
      nextNote(source),
      asNote({ ...next, removed: (next.removed ?? 0) + lost }),
    );
}

/**
 * Where the next page starts. With offsets or page numbers, each removed row shifts the later ones:
 * after 20 rows and one deletion, the next offset is 19.
 */
export function nextPosition(
  records: Records,
  source: Source,
  valuesOf: ValueReader,
): PagePosition | undefined {
  const { counts, start } = source.connection!.style;
  const next = noteOf(records, source);
  if (!next || !counts) return next;
  const rows = rowsOf(records, source);
  const shown = new Set(rowsOf(records, source, valuesOf));
  const { at, removed = 0 } = next;
  const lost = removed + rows.filter(row => !shown.has(row) || isGone(row, valuesOf)).length;
  if (!lost) return next;
  if (counts === 'rows') return { at: Math.max(0, Number(at) - lost) };
  const pages = Number(at) - Number(start.at);
  return { at: Number(at) - Math.min(pages, Math.ceil((lost * pages) / (rows.length + removed))) };
}
