import type { ExecuteOptions } from '../query/execute-options';
import { backoff, type RetrySettings, type RetryReason } from '../query/retry';
import type { Gate } from './gate';
import type { Waiter } from './lane';

/** Where an executor's calls queue. */
export interface Queueing {
  readonly gate: Gate;
  /** Identifies a set of credentials. A rate limit pauses only the calls with the same scope. */
  readonly scope: number;
  /** Calls with the same `rateScope` share `maxRate`. */
  readonly rateScope?: number;
}

/** One request's way through a gate. */
export class Turn {
  readonly #gate: Gate;
  readonly #key: string;
  readonly #rateKey: string;
  readonly #limit: number;
  readonly #gap: number;
  #waiter: Waiter | undefined;
  #answersBefore = 0;
  #isSigning = false;

  constructor(
    { gate, scope, rateScope = 0 }: Queueing,
    url: string,
    readonly ticket: number,
    { concurrency, maxRate }: ExecuteOptions,
  ) {
    const origin = url.slice(0, url.indexOf('/', 8));
    this.#limit = concurrency ?? Infinity;
    this.#gap = maxRate ? 1000 / maxRate : 0;
    this.#gate = gate;
    this.#key = `${scope} ${origin}`;
    this.#rateKey = `rate ${rateScope} ${origin}`;
  }

  /** The milliseconds until its lanes let a request start. */
  get pause(): number {
    const gate = this.#gate;
    return Math.max(gate.blockedFor(this.#key), this.#gap && gate.blockedFor(this.#rateKey));
  }

  /** Gives a promise if the request has to wait. Unless that rejects, `end` must follow. */
  begin(isSigned: boolean, signal?: AbortSignal): Promise<void> | void {
    const gate = this.#gate;
    // A request for a token would otherwise queue behind those that wait for the token.
    const isForToken = gate.isInsideAuth || (!isSigned && gate.signing > 0);
    return isForToken ? gate.force(this.#join(0)) : gate.enter(this.#join(this.#gap), signal);
  }

  /** Starts a blocking request without queueing, since nothing else can run meanwhile. */
  beginAtOnce(): void {
    this.#gate.force(this.#join(this.#gap));
  }

  #join(gap: number): Waiter {
    const gate = this.#gate;
    const lane = gate.join(this.#key);
    this.#answersBefore = lane.answers;
    return (this.#waiter = {
      ticket: this.ticket,
      arrival: gate.takeTicket(),
      lanes: gap ? [lane, gate.join(this.#rateKey)] : [lane],
      limit: this.#limit,
      gap,
    });
  }

  /** Runs the auth function. The request counts as signing until `signed` or `end` is called. */
  signing<T>(sign: () => T): T {
    const gate = this.#gate;
    const wasInside = gate.isInsideAuth;
    gate.signing++;
    this.#isSigning = gate.isInsideAuth = true;
    try {
      return sign();
    } finally {
      gate.isInsideAuth = wasInside;
    }
  }

  signed(): void {
    if (this.#isSigning) this.#gate.signing--;
    this.#isSigning = false;
  }

  /** Tells the lane whether the server refused the request, before the next one is let through. */
  note(retryReason: RetryReason | undefined, settings: RetrySettings): void {
    const [lane] = this.#waiter!.lanes;
    if (!retryReason) return lane.answered();
    // A wait beyond `maxDelay` pauses nothing. Each call is sent, and gets its own error.
    const isWorthAPause = retryReason.wait !== 0 && !(retryReason.wait! > settings.maxDelay);
    if (!retryReason.isRefusal || !settings.limit || !isWorthAPause) return;
    lane.refused(pausesInARow => retryReason.wait ?? backoff(pausesInARow, settings));
    retryReason.isPaused = true;
    retryReason.isFreeRetry = lane.answers > this.#answersBefore;
  }

  end(): void {
    this.signed();
    this.#gate.leave(this.#waiter!);
  }
}
