// Steps through a connection by the GraphQL Cursor Connections Specification.
import type { Plan } from '../operation/plan';
import type { Arguments } from '../selection/tree';
import { sameJson } from '../values/json-value';
import type { Keys, PageStyle } from './page-style';

export interface RelayLayout {
  /** The variables that send these arguments. */
  readonly variables: (values: Arguments) => Plan['variables'];
  /** The argument that holds the cursor, and the value that the user gave it. */
  readonly from: string;
  readonly given: unknown;
  /** The arguments that skip rows, such as `offset`, each with the value that skips none. */
  readonly offsets: Readonly<Record<string, 0 | null>>;
  readonly more: Keys;
  readonly end: Keys;
  /** Absent when the rows are nodes, which have no cursors. */
  readonly edges?: Keys;
}

export function relayStyle(layout: RelayLayout, cursor: unknown): PageStyle {
  const { variables, from, given, offsets, more, end, edges } = layout;
  return {
    start: { at: cursor ?? given },
    cursor: cursor ?? given,
    issues: 'cursor',
    // An offset counts from the cursor, so it is sent only with the cursor that the user gave.
    variables: ({ at }) => variables({ ...(!sameJson(at, given) && offsets), [from]: at }),
    step({ at }, page) {
      const last = page.read(end) ?? null;
      const step = {
        end: last ?? at,
        cursorAfter: (index: number) => (edges && page.read([...edges, index, 'cursor'])) ?? at,
      };
      if (page.failed(more) || page.read(more.slice(0, -1)) == null) {
        return { ...step, obstacle: '"pageInfo" is missing.' };
      }
      if (page.read(more) !== true) return step;
      if (last !== null) return { ...step, next: { at: last } };
      // A cursor is that of a row, so an empty page has none to give.
      if (!page.rows.length && !page.isLost && !page.failed(end)) return step;
      return { ...step, obstacle: `"${more.at(-1)}" is true, but "${end.at(-1)}" is missing.` };
    },
  };
}
