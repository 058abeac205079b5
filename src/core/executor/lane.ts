import { Queue, type Queued } from './queue';

export interface Waiter extends Queued {
  readonly lanes: readonly [pausing: Lane] | readonly [pausing: Lane, paced: Lane];
  readonly limit: number;
  /** The milliseconds that `maxRate` requires between this request's start and the next one's. */
  readonly gap: number;
}

/** A timer fires about a millisecond late, which matters for gaps shorter than this. */
const SHORT_GAP = 10;
/**
 * With such short gaps, later requests may start early to make up for this many lost milliseconds.
 */
const CATCH_UP = 20;

/** After a refusal, one slow request holds back the next for at most this many milliseconds. */
const MAX_HOLD_UP = 1000;

/** The requests that one rate limit applies to. After a refusal they pause, then go few at a time. */
export class Lane {
  /** The requests that this lane holds back. */
  readonly queue = new Queue<Waiter>();
  /** The request that this lane released last, which may still be waiting elsewhere. */
  offered: Waiter | undefined;
  timer: ReturnType<typeof setTimeout> | undefined;
  /** How many requests are waiting or in flight. */
  requests = 0;
  answers = 0;
  /** How many requests may be in flight: 1 after a refusal, and more with each answer. */
  #window = Infinity;
  /** How many requests have started since the refusal, and have not finished. */
  #trying = 0;
  #startedAt = 0;
  /** How many pauses there have been since the last answer. */
  #pausesInARow = 0;
  #opensAt = 0;
  /** When `maxRate` lets the next one start. */
  #nextAt = 0;

  constructor(readonly key: string) {}

  /** Milliseconds until its pause ends. */
  get pause(): number {
    return this.#opensAt && Math.max(0, this.#opensAt - performance.now());
  }

  /** Milliseconds for which no request may start. */
  get blockedFor(): number {
    return this.#nextAt ? Math.max(this.pause, this.#nextAt - performance.now()) : this.pause;
  }

  /** Milliseconds until another request may start, unless one finishes first. */
  get delay(): number {
    if (this.#trying + 1 <= this.#window) return this.blockedFor;
    return Math.max(this.blockedFor, this.#startedAt + MAX_HOLD_UP - performance.now());
  }

  /** Whether the lane can be dropped: it has no requests, and no pause or rate to remember. */
  get isIdle(): boolean {
    const isPacing = this.#nextAt && performance.now() < this.#nextAt + CATCH_UP;
    return !this.requests && !this.pause && !isPacing;
  }

  pace(gap: number): void {
    const now = performance.now();
    const slack = gap < SHORT_GAP ? CATCH_UP : 0;
    const from = this.#nextAt && now - this.#nextAt < slack ? this.#nextAt : now;
    // Each gap is lengthened by the share that may be caught up, so that no second exceeds the
    // rate.
    this.#nextAt = from + gap * (1 + slack / 1000);
  }

  start(): void {
    this.#trying++;
    if (this.#opensAt) this.#startedAt = performance.now();
  }

  finish(): void {
    if (this.#trying) this.#trying--;
  }

  answered(): void {
    this.answers++;
    // An answer during a pause was on its way before the refusal.
    if (this.pause) return;
    this.#window += 0.5;
    this.#pausesInARow = 0;
  }

  /** @param waitAfter Returns the milliseconds to pause, given the number of pauses in a row. */
  refused(waitAfter: (pausesInARow: number) => number): void {
    if (!this.pause) this.#pausesInARow++;
    this.#window = 1;
    this.#trying = 0;
    this.#opensAt = Math.max(this.#opensAt, performance.now() + waitAfter(this.#pausesInARow));
  }
}
