import { throwWithCaller } from '../../core/http/caller-stack';
import { checkCallbacks } from '../../core/http/check-callbacks';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { tick } from '../../graphql/operation/tag';
import type { Instance } from '../../graphql/results/guard-class';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { jsonOfLeaf, resolve } from '../records/record';
import { TrackedRequest } from '../records/tracked-request';
import type { MutationInFlight } from './cache';
import { clearedError, type StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { DraftWriter } from './drafts/draft-writer';
import { listsAt } from './lists/list-edit';
import { quiet } from './quiet';
import { type Recorded, recordChange } from './record-change';
import { send, type Sending } from './requests/send';
import { sourceOf } from './requests/source';
import { snapshotOfReply } from './snapshots/own-reply';

/** Options of `store.mutate`. */
export interface MutateOptions<Data, A extends Api = Untyped> {
  /** An optimistic update, which is shown at once and until the mutation ends. */
  readonly optimistic?: ((draft: Draft<A>) => void) | undefined;
  /**
   * Makes changes that the store cannot read from the reply, such as adding a row to a list. It is
   * called on success, and sees the data without any optimistic updates.
   */
  readonly update?: ((draft: Draft<A>, result: Data) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
  /** @internal Receives the errors that `errorPolicy: 'all'` does not throw. */
  readonly onErrors?: ((error: Error) => void) | undefined;
  /** @internal For a repository's write. */
  readonly declared?: DeclaredWrite | undefined;
}

const OPTION_NAMES: OptionNames<MutateOptions<never>> = {
  optimistic: true,
  update: true,
  signal: true,
  onErrors: true,
  declared: true,
};

/** @internal How a repository's write differs from other mutations. */
export interface DeclaredWrite {
  /**
   * Calls `send` when the earlier writes to the same object have ended. It passes a newer version of
   * the mutation if those writes may have changed what it sends.
   */
  inTurn<T>(send: (rebuilt?: unknown) => Promise<T>): Promise<T>;
}

export function mutate(
  core: StoreCore,
  mutation: unknown,
  options: MutateOptions<Instance>,
): Promise<unknown> {
  let isSent = false;
  const result: Promise<unknown> = new Promise((resolve, reject) => {
    warnOfUnknownOptions('store.mutate', options, OPTION_NAMES);
    checkCallbacks(options, 'optimistic', 'update');
    // `clear` cancels a mutation that is still queued or waiting for a token. It would otherwise be
    // sent with the next user's credentials.
    const cancel = (): unknown => isSent || (quiet(result), reject(clearedError()));
    core.cleared.add(cancel);
    run(core, mutation, options, () => (isSent = true))
      .then(resolve, reject)
      .finally(() => core.cleared.delete(cancel));
  }).catch(throwWithCaller);
  return result;
}

async function run(
  core: StoreCore,
  mutation: unknown,
  { optimistic, update, signal, onErrors, declared }: MutateOptions<Instance>,
  onSend: () => void,
): Promise<unknown> {
  const { cache } = core;
  const { records } = cache;
  let source = sourceOf(cache.shapes, mutation, 'mutation', 'mutate');
  const keepsErrors = source.plan.errorPolicy === 'all';
  const changes = optimistic && new DraftWriter(core, optimistic, true);
  const requests: TrackedRequest[] = [];
  let isShown = !!changes;
  let outcome: Recorded = {};

  function undo(hasSucceeded: boolean): void {
    if (isShown) cache.optimistic.undo(changes!, hasSucceeded);
    isShown = false;
  }
  const track = (): TrackedRequest => {
    const request = new TrackedRequest(records, Infinity, () => {
      if (cache !== core.cache) throw clearedError();
      onSend();
      // The mutation is expected to set the same values as its optimistic update.
      return changes?.edits.map(({ value }) => jsonOfLeaf(value));
    });
    requests.push(request);
    return request;
  };
  const take: Sending['take'] = (delivery, write, { reach }) => {
    if (cache !== core.cache)
      return void (outcome = { result: snapshotOfReply(source, delivery, write) });
    const isDone = !delivery.isPartial;
    const hasSucceeded = isDone && (keepsErrors || !delivery.errors.length);
    const hasRun =
      isDone &&
      Object.values(delivery.data).some(value => value !== null || !delivery.errors.length);
    cache.change(() => {
      if (isDone) undo(hasSucceeded);
      outcome = recordChange(
        core,
        source,
        delivery,
        write,
        hasSucceeded ? update : undefined,
        hasRun ? reach : undefined,
      );
    });
    if (!isDone) core.flush();
  };

  const call: MutationInFlight = { startedAt: tick(), plan: source.plan, changes };
  cache.mutations.add(call);
  if (changes) cache.change(() => cache.optimistic.add(changes));
  core.flush();
  try {
    const sendNow = (rebuilt?: unknown): ReturnType<typeof send> => {
      if (rebuilt) source = sourceOf(cache.shapes, rebuilt, 'mutation', 'mutate');
      return core.log.add(
        source.plan,
        'mutate',
        send(core.executor, records.keys, { plan: source.plan, signal, track, take }),
        signal,
      );
    };
    const error = await (declared ? declared.inTurn(sendNow) : sendNow());
    if (error && !keepsErrors) throw error;
    if (error) onErrors?.(error);
    if (outcome.failure) throw outcome.failure[0];
    return keepsErrors
      ? { data: outcome.result ?? null, errors: error?.errors ?? [] }
      : outcome.result;
  } finally {
    cache.mutations.delete(call);
    if (isShown) cache.change(() => undo(false));
    // If the reply was lost, the mutation may have run, so whatever its optimistic update touched
    // becomes stale.
    if (requests.filter(request => request.close()).length && changes) {
      for (const { record, fieldKey } of changes.allEdits)
        records.stale.markField(resolve(record), fieldKey);
      for (const { target } of changes.listEdits)
        for (const list of listsAt(target)) records.stale.markField(...list);
    }
    // A query that is in flight may have been answered before this took effect.
    cache.lastEdit = tick();
    core.flush();
    call.onEnd?.();
  }
}
