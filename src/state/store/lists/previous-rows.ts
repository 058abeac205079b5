// How far back a connection has been loaded, if it starts at a cursor, an offset or a later page.
import type { ConnectionPlan } from '../../../graphql/paging/page-style';
import { jsonOfLeaf, Leaf, ObjectRecord } from '../../records/record';
import type { Records } from '../../records/records';
import type { Source } from '../requests/source';
import { holderAt } from './list-path';
import { noteOf, previousNote, rowsOf } from './page-note';

export interface Previous {
  /** The offset, page number or cursor of the list's first row. A cursor may not be known yet. */
  readonly at?: unknown;
  /** How many rows lie before the first page. */
  readonly rows: number;
  readonly isAtStart: boolean;
}

/** The initial state, before `loadPrevious` has added any rows. */
export function atFirstPage({ style, before }: ConnectionPlan): Previous {
  const { counts, lowest, start } = style;
  return counts
    ? { at: start.at, rows: 0, isAtStart: Number(start.at) <= lowest! }
    : { rows: 0, isAtStart: !before };
}

export function previousOf({ root }: Records, source: Source): Previous {
  const noted = jsonOfLeaf(root.values[previousNote(source)]) as Previous | undefined;
  return noted ?? atFirstPage(source.connection!);
}

export function notePrevious(records: Records, source: Source, previous: Previous): void {
  records.amend(records.root, previousNote(source), new Leaf(previous, previous));
}

/** In a connection that is walked backward, the previous rows are those that `loadMore` brings. */
export function hasPrevious(records: Records, source: Source): boolean {
  return source.connection!.isBackward
    ? !!noteOf(records, source)
    : !previousOf(records, source).isAtStart;
}

/** The cursor of the first row that a page has brought, if that was selected. */
export function firstCursor(records: Records, source: Source): unknown {
  const read = (record: unknown, name: string): unknown =>
    record instanceof ObjectRecord ? jsonOfLeaf(record.values[name]) : undefined;
  const [holder] = holderAt(records.root, source.top, source.connection!.list) ?? [];
  const edge = rowsOf(records, source).find(row => read(row, 'cursor'));
  return read(holder?.values.pageInfo, 'startCursor') ?? read(edge, 'cursor');
}
