// Tracks a request, to give its reply the times when it was sent and landed, and to notice when a
// mutation's reply is lost.
import { errorBodyOf } from '../../core/http/listed-errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { didNotRun } from '../../core/query/repeatable';
import type { Delivery } from '../../graphql/operation/reply-reader';
import { mutationOf } from '../../graphql/operation/request';
import { type Tag, tick } from '../../graphql/operation/tag';
import type { OperationKind } from '../../graphql/registry/introspection';
import { now } from '../../platform';
import { bind, type BoundField, fieldsIn } from './bind';
import { instantWrite, type Write } from './order';
import { Reach } from './reach';
import type { Records } from './records';

export class TrackedRequest implements Tag {
  sent = tick();
  /** Set once a mutation is on the wire. */
  reach: Reach | undefined;
  /** When its response, or its failure, came. */
  endedAt: number | undefined;
  read: Tag['read'];
  #isRecorded = false;
  #sentAt = now();
  #response: HttpResponse | undefined;
  #isStreamed = false;

  constructor(
    readonly records: Records,
    readonly earliest: number,
    /**
     * Called just before the request is sent. It may throw, or return more values that the mutation
     * sets.
     */
    readonly beforeSend?: () => readonly unknown[] | undefined,
  ) {}

  /** Has `reader` take the reply, or each part or event of it, in place of the loader. */
  readWith(reader: (delivery: Delivery, write: Write) => object | undefined): this {
    this.read = delivery => {
      const result = reader(delivery, this.land(delivery.plan.kind));
      this.#isRecorded = !delivery.isPartial;
      return result;
    };
    return this;
  }

  onSend(request: HttpRequest): void {
    const { records } = this;
    const meant = this.beforeSend?.();
    this.sent = tick();
    this.#sentAt = now();
    records.requests.add(this);
    const plan = mutationOf(request);
    if (plan?.selected?.registry !== records.registry) return;
    const fields = fieldsIn(bind(plan.selected, plan.variables));
    records.mutations.add((this.reach = new Reach(records.index, fields, this.sent)));
    for (const value of meant ?? []) this.reach.given.add(String(value));
    this.#isStreamed = plan.isIncremental;
  }

  onEnd(response?: HttpResponse): void {
    this.endedAt = tick();
    this.records.requests.delete(this);
    this.#response = response;
    // A streamed mutation counts as landed at once, because there is no signal when its reader
    // stops.
    if (this.#isStreamed || !response || response.status >= 300)
      this.records.mutations.delete(this.reach!);
  }

  /** The write for a reply, or a part or an event of it, that lands now. */
  land(kind: OperationKind): Write {
    if (kind === 'subscription') return instantWrite('event', this.sent);
    this.records.mutations.delete(this.reach!);
    const { sent, reach } = this;
    // Use the response's arrival time. The next queued mutation may be sent before this reply is
    // read, and must not count as having raced with it.
    const landed = (reach && !this.#isStreamed && this.endedAt) || tick();
    return { kind, sent, landed, fetchedAt: this.#sentAt, given: reach?.given };
  }

  /**
   * Ends a mutation whose reply has been read, or never will be. If it may have run and the reply does
   * not say what it did, all that it may have changed becomes stale.
   *
   * @returns Whether that was so.
   */
  close(): boolean {
    const { reach, records } = this;
    if (!reach) return false;
    this.reach = undefined;
    records.mutations.delete(reach);
    const isLost = this.#isLost(reach.fields);
    if (isLost) reach.markAll(records.stale);
    for (const resume of reach.waiting) resume();
    return isLost;
  }

  #isLost(fields: readonly BoundField[]): boolean {
    const response = this.#response;
    if (!response) return true;
    const body = errorBodyOf(response);
    if (!body || (body.data && !this.#isRecorded)) return !this.#isRecorded && !didNotRun(response);
    // An error on the mutation's own field means that it was refused. A deeper error came after it
    // had run.
    const isRefused = (key: string): boolean =>
      body.errors.some(error => Array.isArray(error?.path) && error.path.join('.') === key);
    const lacks = (key: string): boolean =>
      (Object(body.data) as Record<string, unknown>)[key] == null;
    return !didNotRun(response) && fields.some(({ key }) => lacks(key) && !isRefused(key));
  }
}
