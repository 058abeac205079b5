// Fetches the pages of a connection for one flight, and holds them back so that they can be
// committed together.
import type { ErrorResponse } from '../../../graphql/operation/errors';
import type { ConnectionPlan, Position } from '../../../graphql/paging/page-style';
import { fieldsIn, type BoundTree } from '../../records/bind';
import type { Records } from '../../records/records';
import { PAGE_SIZE } from '../../records/field-keys';
import { withPagingOnTop } from '../lists/page-arguments';
import { rowsOf } from '../lists/page-note';
import {
  type PageStep,
  recordFirstPage,
  recordNextPage,
  recordPreviousPage,
  stepOf,
} from '../lists/pages';
import { notePrevious, type Previous } from '../lists/previous-rows';
import type { Source } from '../requests/source';
import { withKeys } from '../requests/with-keys';
import type { Asking, HeldReply, Outcome } from './query-watcher';

export class PageFetcher {
  /** The errors of the first page that had any. */
  error: ErrorResponse | undefined;
  readonly #held: (() => void)[] = [];
  readonly #connection: ConnectionPlan;

  constructor(
    readonly records: Records,
    readonly source: Source,
    readonly send: (asking: Asking) => Outcome,
  ) {
    this.#connection = source.connection!;
  }

  /** Commits the pages that have arrived since the last call. */
  record(): void {
    for (const record of this.#held.splice(0)) record();
  }

  /**
   * Fetches the page at `at`, or else the first page. Resolves with `undefined` if the reply has no
   * data, or if errors have left a later page unusable.
   */
  async next(at?: Position): Promise<PageStep | undefined> {
    const step = await this.#fetch(this.#connection, at);
    if (!step || (at && step.isLost)) return undefined;
    const record = at ? recordNextPage : recordFirstPage;
    this.#held.push(() => step.reply.record(page => record(this.records, this.source, page, step)));
    return step;
  }

  /** Fetches the page before `from`, and resolves with the new start of the list. */
  async previous(from: Previous): Promise<Previous | undefined> {
    const { counts } = this.#connection.style;
    const [reply, at, count, isAtStart] =
      (await (counts ? this.#countBack(Number(from.at)) : this.#walkBack(from.at))) ?? [];
    if (!reply) return undefined;
    const previous = { at, rows: from.rows + count!, isAtStart: isAtStart! };
    this.#held.push(() =>
      reply.record(page => {
        recordPreviousPage(this.records, this.source, page, count!);
        notePrevious(this.records, this.source, previous);
      }),
    );
    return previous;
  }

  async #walkBack(cursor: unknown): Promise<PreviousPage | undefined> {
    const { before, path } = this.#connection;
    if (cursor === undefined) {
      const step = await this.#fetch(before!.first());
      if (!step || step.isLost) return undefined;
      // An empty first page has no cursor. All rows lie before it, and `before: null` asks for the
      // last of them.
      cursor = step.raw.read([...path, 'pageInfo', 'startCursor']) ?? null;
    }
    const step = await this.#fetch(before!.back(), { at: cursor });
    if (!step || step.isLost) return undefined;
    return [step.reply, step.next?.at, step.raw.rows.length, !step.next];
  }

  async #countBack(start: number): Promise<PreviousPage | undefined> {
    const { counts, lowest = 0 } = this.#connection.style;
    const isByPage = counts === 'pages';
    let size = isByPage
      ? 1
      : (sizeIn(this.source.top.branches[0]!.tree, this.source) ??
        rowsOf(this.records, this.source).length);
    for (;;) {
      const at = Math.max(lowest, start - Math.max(size, 1));
      const step = await this.#fetch(this.#connection, { at });
      if (!step || step.isLost) return undefined;
      size = step.raw.rows.length;
      // A page that ends before the list starts would leave a gap, so try again at a nearer offset.
      if (isByPage || !size || at + size >= start)
        return [step.reply, at, isByPage ? size : Math.min(size, start - at), at <= lowest];
    }
  }

  /** Resolves with `undefined` if the reply has no data. */
  async #fetch(by: ConnectionPlan, at?: Position): Promise<Fetched | undefined> {
    const { plan } = this.source;
    let fetched: Fetched | undefined;
    const error = await this.send({
      plan: by.planAt(at ?? by.style.start),
      isMore: !!at,
      readAs: by === this.#connection ? undefined : withKeys(plan, this.records.keys),
      hold: reply => (fetched = { ...stepOf(by, reply.delivery, at), reply }),
    }).catch((failure: unknown) => {
      throw by.withSizeAdvice(failure);
    });
    this.error ??= by.withSizeAdvice(error);
    return fetched;
  }
}

type Fetched = PageStep & { readonly reply: HeldReply };

type PreviousPage = [reply: HeldReply, at: unknown, rows: number, isAtStart: boolean];

/** The page size in the paged field's arguments, if they have one. */
function sizeIn(tree: BoundTree, source: Source): number | undefined {
  const sizes = fieldsIn(tree).flatMap(({ fieldKey, values, selection = [] }) =>
    fieldKey.includes(source.pagesTag!)
      ? Object.entries(withPagingOnTop(source.connection!, values)).flatMap(([name, value]) =>
          PAGE_SIZE.test(name) ? Number(value) : [],
        )
      : (sizeIn(selection, source) ?? []),
  );
  return sizes.find(size => size > 0);
}
