// Steps by offset or by page number. A server may cap the size of a page, so a short page does not
// end the list; nor does a total, which may be an estimate.
import type { Keys, PageStyle, Position } from './page-style';
import { refuseCursor } from './paginate-options';

/**
 * After this many empty pages in a row, the list has ended, even if the server says there are more.
 */
const MAX_BLANKS = 5;
const LOST = 'The list is missing.';

export interface Counter {
  readonly first: number;
  readonly lowest: number;
  readonly variables: PageStyle['variables'];
}

export function offsetStyle({ first, lowest, variables }: Counter, cursor: unknown): PageStyle {
  return {
    start: cursor == null ? { at: first } : toPosition(cursor, /^(\d{1,15})$/, 'offset'),
    cursor: cursor ?? null,
    counts: 'rows',
    lowest,
    beyond: { at: 1e9 },
    variables,
    step({ at }, { rows, isLost }) {
      const end = Number(at) + rows.length;
      return {
        next: rows.length ? { at: end } : undefined,
        obstacle: isLost ? LOST : undefined,
        end: String(end),
        isFiller: !rows.length && (at !== first || cursor != null),
        cursorAfter: index => String(Number(at) + index + 1),
      };
    },
  };
}

/** @param flag The path to a field such as `hasNextPage`, if the schema has one. */
export function pageNumberStyle(
  { first, lowest, variables }: Counter,
  flag: Keys | undefined,
  cursor: unknown,
): PageStyle {
  return {
    start: cursor == null ? { at: first } : toPosition(cursor, /^(\d{1,15})(?::(\d+))?$/, 'page'),
    cursor: cursor ?? null,
    counts: 'pages',
    lowest,
    // Small enough for a server to multiply by a page size in 32 bits.
    beyond: { at: 1e6 },
    variables,
    step({ at, skip = 0, blanks = 0 }, page) {
      const number = Number(at);
      const count = page.rows.length;
      const more = flag && page.read(flag);
      const goesOn = count ? more !== false : more === true && blanks + 1 < MAX_BLANKS;
      return {
        next: goesOn ? { at: number + 1, blanks: count ? 0 : blanks + 1 } : undefined,
        obstacle: page.isLost && !goesOn && more !== false ? LOST : undefined,
        // The last page may gain rows later, so the cursor points inside it and not past it.
        end: more === true ? String(number + 1) : `${number}:${Math.max(skip, count)}`,
        isFiller: count <= skip && (number !== first || cursor != null),
        cursorAfter: index => `${number}:${index + 1}`,
      };
    },
  };
}

function toPosition(cursor: unknown, form: RegExp, kind: 'offset' | 'page'): Position {
  const [, at, skip = 0] = form.exec(String(cursor)) ?? refuseCursor(kind);
  return { at: Number(at), skip: Number(skip) };
}
