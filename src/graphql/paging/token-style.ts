// Steps by a token that each page gives for the next, as AppSync does. An empty page does not
// end the list: DynamoDB filters after it has cut a page.
import { restoreNumbers, stringifyExact } from '../values/exact-json';
import type { Keys, PageStyle, Position } from './page-style';
import { refuseCursor } from './paginate-options';

const PREFIX = 'snugql:';
// Programs store cursors. Every later release must read each version that was released.
const VERSIONED = `${PREFIX}1:`;

export interface TokenLayout {
  readonly variables: PageStyle['variables'];
  /** The token that the user gave. */
  readonly given: unknown;
  readonly field: Keys;
  /** A field that says whether there is another page. Such a server may give a token at the end. */
  readonly flag?: Keys;
}

export function tokenStyle(
  { variables, given, field, flag }: TokenLayout,
  cursor: unknown,
): PageStyle {
  return {
    start: cursor == null ? { at: given } : toPosition(cursor),
    cursor: cursor ?? null,
    issues: 'token',
    variables,
    step({ at, skip = 0 }, page) {
      const count = page.rows.length;
      const cursorAfter = (index: number): string => toCursor({ at, skip: index + 1 });
      const step = { cursorAfter, isFiller: skip > 0 && skip >= count };
      const token = page.read(field);
      const isLast = flag && page.read(flag) === false;
      if (!isLast && token != null && token !== '') {
        const next = { at: token, skip: page.isLost ? 0 : Math.max(skip - count, 0) };
        return { ...step, next, end: toCursor(next) };
      }
      const obstacle = !isLast && page.failed(field) ? `"${field.at(-1)}" is missing.` : undefined;
      return { ...step, obstacle, end: toCursor({ at, skip: Math.max(skip, count) }) };
    },
  };
}

/**
 * The cursor for a position. That is the server's own token if possible, but a position inside a
 * page needs snugql's format.
 */
function toCursor({ at, skip }: Position): string {
  const isEnough = !skip && typeof at === 'string' && !at.startsWith(PREFIX);
  return isEnough ? at : VERSIONED + stringifyExact([at, skip]);
}

function toPosition(cursor: unknown): Position {
  if (typeof cursor !== 'string' || !cursor.startsWith(PREFIX)) return { at: cursor };
  const text = cursor.startsWith(VERSIONED) ? cursor.slice(VERSIONED.length) : '';
  try {
    const [at, skip] = restoreNumbers(JSON.parse(text), text, 'numbers') as [unknown, number];
    if (Number.isInteger(skip) && skip >= 0) return { at, skip };
  } catch {
    // The SyntaxError would quote the token.
  }
  return refuseCursor('token');
}
