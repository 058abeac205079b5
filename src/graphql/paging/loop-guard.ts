// Notices a server that does not move on, before a walk repeats its rows for ever.
import type { QueryGenerator } from '../../core/query/query';
import { ErrorResponse } from '../operation/errors';
import { toRequest } from '../operation/request';
import { readResponse } from '../operation/result';
import { stringifyExact } from '../values/exact-json';
import { isRecord } from '../values/json-value';
import { type LoadedPage, planAt, rawPage } from './one-page';
import type { ConnectionPlan, Position } from './page-style';

const REMEMBERED = 1000;
/** How many equal pages in a row may be chance, when nothing tells their rows apart. */
const MAX_ECHOES = 100;

/** Notices a cursor that came before, in constant memory. */
class CursorLog {
  readonly #recent = new Set<string>();
  // A loop that is longer than `recent` comes back to this one (Brent's cycle detection).
  #landmark?: string;
  #count = 0;

  repeats(cursor: unknown): boolean {
    const text = stringifyExact(cursor);
    if (this.#recent.has(text) || text === this.#landmark) return true;
    if (Number.isInteger(Math.log2(++this.#count))) this.#landmark = text;
    if (this.#recent.size >= REMEMBERED) this.#recent.delete(this.#recent.values().next().value!);
    this.#recent.add(text);
    return false;
  }
}

export class LoopGuard {
  readonly #connection: ConnectionPlan;
  readonly #cursors = new CursorLog();
  // Rows as text: of the first page, of the latest, and of one that is past any end.
  #first?: string;
  #latest?: string;
  #beyond?: string;
  #echoes = 0;

  constructor(connection: ConnectionPlan) {
    this.#connection = connection;
    this.#cursors.repeats(connection.style.start.at);
  }

  /** What is wrong with the walk's latest page, if anything. */
  *check({ rows, next }: LoadedPage): QueryGenerator<string | undefined> {
    const { issues, beyond } = this.#connection.style;
    if (issues && next && this.#cursors.repeats(next.at)) {
      return `The server gave a ${issues} twice, so its pages would never end.`;
    }
    if (issues === 'cursor' || !rows.length) return undefined;

    const text = stringifyExact(rows);
    const isEcho = text === this.#latest || text === this.#first;
    this.#first ??= text;
    this.#latest = text;
    this.#echoes = isEcho ? this.#echoes + 1 : 0;
    if (!isEcho) return undefined;
    // Different rows look the same if what tells them apart is not selected.
    const isStuck = beyond
      ? text === (this.#beyond ??= yield* this.#rowsAt(beyond))
      : this.#echoes >= MAX_ECHOES || rows.some(row => isRecord(row) && row.id != null);
    return isStuck
      ? 'The server gave the same rows twice, so it seems to ignore the paging argument.'
      : undefined;
  }

  /** Nothing if the server refuses the position, which shows that it does read it. */
  *#rowsAt(position: Position): QueryGenerator<string | undefined> {
    const plan = planAt(this.#connection, position);
    const response = yield toRequest(plan);
    try {
      const { rows, isLost } = rawPage(this.#connection, readResponse(plan, response));
      return isLost ? undefined : stringifyExact(rows);
    } catch (error) {
      if (error instanceof ErrorResponse) return undefined;
      throw error;
    }
  }
}
