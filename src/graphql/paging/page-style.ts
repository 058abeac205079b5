// A page style says how to get from one page to the next: by cursor, token, offset or page number.
// It sends nothing and has no state, so both a walk and a store can keep a position and resume from
// it.
import type { Reply } from '../operation/errors';
import type { Plan } from '../operation/plan';
import type { Adjust } from '../selection/check';
import type { CheckedTree } from '../selection/checked-tree';
import type { PagingArgument } from './paging-argument';

export type Keys = readonly string[];

/** Where a page starts. */
export interface Position {
  /** The paging argument's value as JSON. Null leaves it out. */
  readonly at: unknown;
  /** How many rows from there have been seen already. */
  readonly skip?: number;
  /** How many pages just before it had no rows. */
  readonly blanks?: number;
}

/** A reply as JSON, so that cursors go back as they came, whatever their scalar. */
export interface RawPage {
  /** Null rows included. */
  readonly rows: readonly unknown[];
  /** Whether errors made the list null, so that its number of rows is unknown. */
  readonly isLost: boolean;
  read(keys: readonly (string | number)[]): unknown;
  /** Whether an error is why there is no value at `keys`. */
  failed(keys: Keys): boolean;
}

/** What a page says about the next one. */
export interface Step {
  /** Absent on the last page. */
  readonly next?: Position;
  /** Why there is no `next`, although there may be more rows. */
  readonly obstacle?: string;
  /** The cursor after the whole page. */
  readonly end: unknown;
  /** Whether the page served only to find the end. */
  readonly isFiller?: boolean;
  /** The cursor after one row, from which no later row is missed. */
  cursorAfter(index: number): unknown;
}

export interface PageStyle {
  /** The first page, or the one that the option `cursor` names. */
  readonly start: Position;
  /** The cursor before any row. */
  readonly cursor: unknown;
  /** What the server returns to mark the next page, if positions come from the server. */
  readonly issues?: 'cursor' | 'token';
  /** What a position counts, if it is an offset or a page number. */
  readonly counts?: 'rows' | 'pages';
  /** The offset of the list's very first row, or the number of its first page. */
  readonly lowest?: number;
  /** A position past the end of any list, if positions can be counted. */
  readonly beyond?: Position;
  /** The variables that select a page. One that is null is left out. */
  variables(position: Position): Plan['variables'];
  step(position: Position, page: RawPage): Step;
}

/** A list's operation, where the list is in the data, and how it is paged. */
export interface PagedList {
  readonly plan: Plan;
  readonly style: PageStyle;
  /** The path that the user gave. */
  readonly path: Keys;
  /** The keys that lead from the data to the list. */
  readonly list: Keys;
  /** The key of the node in an edge; absent when the rows are nodes. */
  readonly node?: string;
  readonly isBackward?: boolean;
  /** The paging argument, if it lies inside an input. */
  readonly inner?: PagingArgument;
  /** Advice for a "page too large" error. It is set if snugql chose the page size. */
  readonly sizeAdvice?: string;
  /** Set for a Relay connection that starts after some rows, and can be walked backward. */
  readonly before?: {
    /** The plan for the first page, with `pageInfo.startCursor` also selected. */
    first(): ConnectionPlan;
    /** The plan for paging backward from a cursor. It selects all that the forward plan does. */
    back(): ConnectionPlan;
  };
}

/**
 * All that is needed to ask for any page of a list, and to read it. These are methods so that a
 * bundle with a store but no connections omits their code.
 */
export interface ConnectionPlan extends PagedList {
  /** The operation for the page at `position`. */
  planAt(position: Position): Plan;
  rawPage(reply: Reply): RawPage;
  /** If the error says that a page is too large, adds which argument to set. Returns the error. */
  withSizeAdvice<E>(error: E): E;
}

/** Checks the user's selection, with what `adjust` adds to it. */
export type CompilePage = (adjust: Adjust) => { plan: Plan; tree: CheckedTree };
