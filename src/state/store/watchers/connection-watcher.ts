// One connection in a store: a query whose list grows page by page.
//
// Only an explicit refetch cuts the list back to its first page. Any other request *refreshes* the
// list: it fetches page after page until it has as many rows as before, and then records them as
// one change. The old rows stay until then, and also if a page fails.
import type { Position } from '../../../graphql/paging/page-style';
import type { Instance } from '../../../graphql/results/guard-class';
import { isGone } from '../../records/record';
import { nextPosition, noteOf, rowsOf } from '../lists/page-note';
import { listIn, nodesIn } from '../lists/pages';
import { atFirstPage, firstCursor, hasPrevious, previousOf } from '../lists/previous-rows';
import type { Reason } from '../requests/request-log';
import { Flight } from './flight';
import { PageFetcher } from './page-fetcher';
import { NO_CAUSES, type Outcome, QueryWatcher, type State } from './query-watcher';
import type { QueryState } from './states';
import type { Causes } from './watcher';

/** How many empty pages in a row are skipped before giving up. */
const MAX_EMPTY_PAGES = 100;

type Growth = 'loadMore' | 'loadPrevious';

export class ConnectionWatcher extends QueryWatcher {
  #rows: unknown;
  #nodes: readonly unknown[] = [];
  /** For each flight, the ends of the list at which it should add a page. */
  readonly #growth = new WeakMap<Flight, Set<Reason>>();
  /** The flights that refresh a list which had rows. */
  readonly #refreshes = new WeakSet<Flight>();

  /** Fetches the next page that has rows, or the previous one, unless there is none. */
  grow(asked: Growth): Flight | undefined {
    const { records } = this.host.cache;
    const { source } = this;
    const end = source.connection!.isBackward ? 'loadMore' : asked;
    const hasRows = end === 'loadMore' ? !!noteOf(records, source) : hasPrevious(records, source);
    const busy = this.flight ?? this.more;
    if (busy) {
      if (hasRows) this.#growth.get(busy)?.add(end);
      this.host.schedule(this);
      return busy;
    }
    if (!this.snapshot(true)) return this.request('missing');
    if (!hasRows) return undefined;
    const flight = (this.more = new Flight(asked));
    this.#growth.set(flight, new Set([end]));
    void this.runFlight(flight, NO_CAUSES, () =>
      this.#addPages(flight, this.#fetcher(flight, NO_CAUSES)),
    );
    return flight;
  }

  protected override get isLoadingMore(): boolean {
    const busy = this.flight ?? this.more;
    return !!busy && !!this.#growth.get(busy)?.size;
  }

  protected override extend(state: QueryState<Instance>): State {
    const { source } = this;
    const { records } = this.host.cache;
    const connection = source.connection!;
    const rows = listIn(state.data, connection);
    if (rows !== this.#rows) [this.#rows, this.#nodes] = [rows, nodesIn(rows, connection)];
    return {
      ...state,
      nodes: this.#nodes,
      hasMore: !!noteOf(records, source),
      hasPrevious: !!rows && hasPrevious(records, source),
      loadingMore: this.isLoadingMore,
    };
  }

  protected override canJoin(flight: Flight, reason: Reason): boolean {
    return reason !== 'refetch' || !this.#refreshes.has(flight);
  }

  protected override planFetch(flight: Flight, causes: Causes, replaced?: Flight): () => Outcome {
    const { records } = this.host.cache;
    const pages = this.#fetcher(flight, causes);
    const count = rowsOf(records, this.source).filter(row => !isGone(row)).length;
    if (!count || flight.reason === 'refetch') {
      return async () => {
        await pages.next();
        this.#record(flight, pages);
        return pages.error;
      };
    }
    // If this flight replaces a `loadMore` or `loadPrevious`, it must still add that page.
    this.#growth.set(flight, new Set(replaced && this.#growth.get(replaced)));
    this.#refreshes.add(flight);
    return async () =>
      (await this.#refresh(flight, pages, count)) ? this.#addPages(flight, pages) : pages.error;
  }

  /**
   * Refetches the list's `count` rows and records them. Returns false, with nothing recorded, if a
   * page failed.
   */
  async #refresh(flight: Flight, pages: PageFetcher, count: number): Promise<boolean> {
    const { cache } = this.host;
    const { records, removals } = cache;
    const { source } = this;
    const { rows: before } = previousOf(records, source);
    // If the list was complete, fetch one row more, so that a new row does not push the last one
    // out.
    let lacking = count - before + (noteOf(records, source) ? 0 : 1);
    let at: Position | undefined;
    let fetched = 0;
    for (let empty = 0; !fetched || (at && lacking > 0 && empty < MAX_EMPTY_PAGES); fetched++) {
      const step = await pages.next(at);
      if (!step) return false;
      at = step.next;
      lacking -= step.raw.rows.length;
      empty = step.raw.rows.length ? 0 : empty + 1;
    }
    for (let reach = atFirstPage(source.connection!); !reach.isAtStart && reach.rows < before;) {
      const further = await pages.previous(reach);
      if (!further) return false;
      if (further.rows === reach.rows) break;
      reach = further;
    }
    this.#record(flight, pages);
    // With offsets or page numbers, a deletion between two requests shifts the later rows, so a row
    // may have been skipped.
    if (source.connection!.style.counts && fetched > 1 && cache.removals > removals)
      this.invalidate();
    return true;
  }

  /**
   * Adds the pages that the flight is to bring. A `loadPrevious` during a `loadMore` is served
   * after it.
   */
  async #addPages(flight: Flight, pages: PageFetcher): Outcome {
    const { records, optimistic } = this.host.cache;
    const { source } = this;
    for (const end of this.#growth.get(flight)!) {
      for (let tries = 0, rows: unknown = 0; rows === 0 && tries < MAX_EMPTY_PAGES; tries++) {
        if (pages.error && tries) break;
        // Optimistic deletions count, since the server may have run them before this request.
        const at = end === 'loadMore' && nextPosition(records, source, optimistic.valuesOf);
        const from = end === 'loadPrevious' && previousOf(records, source);
        if (at) rows = (await pages.next(at))?.raw.rows.length;
        else if (!from || from.isAtStart) break;
        else {
          const reach = await pages.previous({ at: firstCursor(records, source), ...from });
          rows = reach && reach.rows - from.rows;
        }
        this.#record(flight, pages);
      }
    }
    return pages.error;
  }

  #fetcher(flight: Flight, causes: Causes): PageFetcher {
    const { records } = this.host.cache;
    return new PageFetcher(records, this.source, asking => this.send(flight, causes, asking));
  }

  #record({ signal }: Flight, pages: PageFetcher): void {
    signal.throwIfAborted();
    pages.record();
  }
}
