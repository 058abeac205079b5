// Detects a server that keeps returning the same pages, so that a walk does not loop for ever.
import type { QueryGenerator } from '../../core/query/query';
import { ErrorResponse } from '../operation/errors';
import { toRequest } from '../operation/request';
import { readResponse } from '../operation/result';
import { stringifyExact } from '../values/exact-json';
import { isRecord } from '../values/json-value';
import type { ConnectionPlan, Position } from './page-style';
import type { LoadedPage } from './read-page';

const REMEMBERED = 1000;
/** How many equal pages in a row may be a coincidence, when the rows have no ids. */
const MAX_ECHOES = 100;

/** Notices a cursor that came before, in constant memory. */
class CursorLog {
  readonly #recent = new Set<string>();
  // Catches a loop that is longer than `#recent` can hold (Brent's cycle detection).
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
  // The rows as JSON text: of the first page, the latest page, and a page far past the list's end.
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
    // Different rows can look the same, if the fields that tell them apart are not selected. So for
    // offsets and page numbers, check whether a position far past the end gives these rows too.
    const isStuck = beyond
      ? text === (this.#beyond ??= yield* this.#rowsAt(beyond))
      : this.#echoes >= MAX_ECHOES || rows.some(row => isRecord(row) && row.id != null);
    return isStuck
      ? 'The server gave the same rows twice, so it seems to ignore the paging argument.'
      : undefined;
  }

  /**
   * The rows at a position, or `undefined` if the server refuses it, which shows that it reads it.
   */
  *#rowsAt(position: Position): QueryGenerator<string | undefined> {
    const plan = this.#connection.planAt(position);
    const response = yield toRequest(plan);
    try {
      const { rows, isLost } = this.#connection.rawPage(readResponse(plan, response));
      return isLost ? undefined : stringifyExact(rows);
    } catch (error) {
      if (error instanceof ErrorResponse) return undefined;
      throw error;
    }
  }
}
