// Sends a repository's mutation through the manager, and tells the trackers how it has ended.
import { TransportError } from '../../core/http/errors';
import { ErrorResponse } from '../../graphql/operation/errors';
import { metadataOf } from '../../graphql/operation/metadata';
import type { PartialResult } from '../../graphql/operation/operation';
import { tick } from '../../graphql/operation/tag';
import type { Instance } from '../../graphql/results/guard-class';
import { DELETED, resolve } from '../records/record';
import type { PreparedWrite } from '../repository/prepared-write';
import { executeManaged, type Manager } from './execute-managed';
import type { Instances } from './instances';
import { lostWrites } from './lost-writes';
import { managedOf } from './managed';
import type { Property, Sending, Tracker } from './tracker';

export type Result =
  | { readonly status: 'saved'; readonly object: Instance | undefined }
  | { readonly status: 'refused' | 'unknown'; readonly error: unknown };

export interface SendOptions {
  /** For an update of a tracked entity. */
  readonly edits?: SentEdits | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called just before the request is sent. If it throws, nothing is sent. */
  readonly beforeSend?: (() => void) | undefined;
}

/**
 * The codes of failures that come before any of a request is written: the name did not resolve, the
 * connection was not made, or the certificate was rejected. `ETIMEDOUT` and `EHOSTUNREACH` are not
 * among them, because an open connection can fail with those too.
 */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_(AGAIN|FAIL)|ERR_BLOCKED_PORT|UND_ERR_CONNECT_TIMEOUT|CERT_(HAS_EXPIRED|NOT_YET_VALID)|(DEPTH_ZERO_)?SELF_SIGNED_CERT(_IN_CHAIN)?|UNABLE_TO_VERIFY_LEAF_SIGNATURE|ERR_TLS_CERT_ALTNAME_INVALID)$/;

function neverConnected(error: unknown): boolean {
  return (
    error instanceof TransportError && !error.response && NEVER_CONNECTED.test(error.code ?? '')
  );
}

/** Sends a write and resolves with its outcome. It never rejects. */
export async function sendWrite(
  manager: Manager,
  write: PreparedWrite,
  { edits, signal, beforeSend }: SendOptions = {},
): Promise<Result> {
  const { operation } = write;
  const began = tick();
  let sentAt: number | undefined;
  let requests = 0;
  let result: Result;
  try {
    const extras = {
      declared: write.kind,
      beforeSend: () => (beforeSend?.(), requests++, void (sentAt = tick())),
    };
    const reply = (await executeManaged(
      manager,
      operation,
      { signal },
      extras,
    )) as PartialResult<object>;
    const { data, errors } = reply;
    const { response } = metadataOf(reply);
    const error = errors.length
      ? new ErrorResponse({ data: null, errors }, response, operation.variables)
      : undefined;
    const isUnchanged = edits && ((): boolean => edits.areUnchanged(sentAt!));
    result = { status: 'saved', object: write.judge({ data, error, response, isUnchanged }) };
  } catch (thrown) {
    // An earlier request may have run the write, and then redirected to a host that is down.
    if (requests === 1 && neverConnected(thrown)) sentAt = undefined;
    const error = sentAt ? write.asRefusal(thrown) : thrown;
    result = { status: !sentAt || write.isRefusal(error) ? 'refused' : 'unknown', error };
  }
  if (sentAt && result.status === 'refused') markMayBeDeleted(manager.instances(), write.entity);
  edits?.end(result.status, sentAt!);
  const refetching = manager.refetch(began);
  if (!signal?.aborted) await refetching;
  edits?.catchUp();
  return result;
}

/**
 * The server may have refused because the object is deleted, so have the next `find` check that.
 */
function markMayBeDeleted(instances: Instances, entity: Instance | undefined): void {
  const managed = entity && managedOf.get(entity);
  if (!managed || !instances.trackers.has(managed)) return;
  instances.lazily(() => instances.records.stale.markField(resolve(managed.record), DELETED));
}

/**
 * The properties of one entity that an update sends, and the edited ones of objects nested in them.
 */
export class SentEdits {
  /** Innermost first, because a property counts as edited again if an object nested in it does. */
  readonly #all: (readonly [...Property, Sending])[];

  /** @param isAssigned Whether the entity has these values already. */
  constructor(
    readonly instances: Instances,
    readonly entity: Tracker,
    readonly changes: Instance,
    readonly isAssigned: boolean,
  ) {
    this.#all = Object.keys(changes)
      .flatMap(key => entity.withParts(key))
      .filter(([tracker, key]) => tracker === entity || tracker.differs(key))
      .map(([tracker, key]) => {
        const given = tracker === entity && !isAssigned ? changes : undefined;
        return [tracker, key, tracker.startSending(key, given)] as const;
      })
      .reverse();
  }

  /** Whether the reply still has the old value of every property that was sent. */
  areUnchanged(sentAt: number): boolean {
    this.catchUp();
    return this.#all.every(
      ([tracker, key, { sent }]) =>
        wasAnswered(tracker, key, sentAt) && !tracker.hasMoved(key) && !tracker.isBase(key, sent),
    );
  }

  /** Sets each property to the server's value again, unless an edit protects it. */
  catchUp(): void {
    for (const [tracker, key] of this.#all) this.instances.setAgain(tracker.managed, key);
  }

  end(status: Result['status'], sentAt: number): void {
    const { records } = this.instances;
    const time = tick();
    if (status === 'unknown') lostWrites.set(this.entity, this.#all);
    else if (status === 'saved') lostWrites.delete(this.entity);
    this.catchUp();
    for (const [tracker, key, sending] of this.#all) {
      const { record, instance, fields } = tracker.managed;
      const fieldKey = fields.get(key)?.fieldKey;
      const isAnswered = wasAnswered(tracker, key, sentAt);
      if (status === 'unknown' && fieldKey) records.stale.markField(record, fieldKey, time);
      // The reply lacks this field, so the record has the old value. Drop that, to have it
      // refetched.
      if (status === 'saved' && fieldKey && !isAnswered && tracker === this.entity) {
        records.set(record, fieldKey, undefined);
        records.stale.markInFlight(record, time);
      }
      // The edit was reverted while the write was in flight.
      if (tracker.sendingOf(key) !== sending) continue;
      if (status === 'unknown' && fieldKey) {
        sending.lostAt = time;
        continue;
      }
      const isEditedAgain = tracker.endSending(key, status === 'saved', isAnswered);
      if (status === 'saved' && !isEditedAgain && !this.isAssigned && tracker === this.entity) {
        instance[key] = this.changes[key];
        tracker.rebase(key);
      }
    }
    this.instances.sync();
    this.catchUp();
  }
}

function wasAnswered(
  { managed: { record, fields } }: Tracker,
  key: string,
  sentAt: number,
): boolean {
  const fieldKey = fields.get(key)?.fieldKey;
  if (!fieldKey || record.values[fieldKey] === undefined) return false;
  const { changeLanded, gap } = record.stampOf(fieldKey);
  return !gap && changeLanded > sentAt;
}
