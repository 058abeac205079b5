// Runs any query so that its replies are recorded, and its results have the manager's instances.
import type { Executor } from '../../core/executor/executor';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { asyncExecution, type SelfExecuting } from '../../core/query/execution';
import { Operation } from '../../graphql/operation/operation';
import { type Delivery, readBy } from '../../graphql/operation/reply-reader';
import { type Tag, tick } from '../../graphql/operation/tag';
import { bind } from '../records/bind';
import { UNKNOWN, type Write } from '../records/order';
import type { Reach } from '../records/reach';
import { ObjectRecord } from '../records/record';
import { commitReply, keyedByAlias, stageReply } from '../records/reply';
import type { Position, Shapes } from '../records/shapes';
import { TrackedRequest } from '../records/tracked-request';
import type { WriteKind } from '../repository/prepared-write';
import { noteAbsences } from './absences';
import { dropDeleted } from './drop-deleted';
import type { EntityType } from './entity-type';
import { Instances, type Pass } from './instances';
import { isDeleted } from './managed';
import { packerFor } from './packed-objects';
import { findSideEffects } from './side-effects';

/** What running a query needs of its manager. */
export interface Manager {
  readonly shapes: Shapes;
  readonly executor: Pick<Executor, 'execute'>;
  instances(): Instances;
  entities(): readonly EntityType[];
  /**
   * Refetches what is outdated, and resolves when all refetches that began after `time` have ended.
   */
  refetch(time: number): Promise<void> | undefined;
}

/** What the manager's own calls add to a query. */
export interface Extras {
  /** Whether this query is itself a refetch. Its caller then refetches what is still outdated. */
  readonly isRerun?: boolean;
  /**
   * For a repository's mutation, what it is declared to do. Its caller refetches what is outdated.
   */
  readonly declared?: WriteKind;
  /** Called just before the request is sent. If it throws, nothing is sent. */
  readonly beforeSend?: () => undefined;
  readonly onReply?: (write: Write) => void;
}

/**
 * Whether a hinted object has no keyed ancestor, so that only the root's fields can pair it next
 * time.
 */
function needsRoot(position: Position): boolean {
  return position.shapes.some(({ type, fields }) => {
    const { keys, hasHint } = position.owner.keys.identityOf(type);
    return (
      !keys.length && (hasHint || fields.some(field => field.position && needsRoot(field.position)))
    );
  });
}

function read(
  manager: Manager,
  instances: Instances,
  delivery: Delivery,
  write: Write,
  reach?: Reach,
  rerun?: Pass['rerun'],
  declared?: WriteKind,
): object {
  const { records } = instances;
  const { plan, selected, willThrow } = delivery;
  const isQuery = plan.kind === 'query';
  const tree = bind(selected, plan.variables, isQuery ? undefined : keyedByAlias);
  const top = manager.shapes.top(selected.root, tree);
  const reply = stageReply(records.keys, top, delivery, write, packerFor(delivery));
  const markSideEffects = reach && findSideEffects(instances, reach, reply, !declared);
  // Root fields are not kept otherwise, so that the rows of a walk can be evicted.
  const root = isQuery && needsRoot(top) ? records.root : new ObjectRecord(selected.root, UNKNOWN);
  const { declined } = commitReply(records, reply, root);
  instances.unidentified.note(top, write);
  instances.sync();
  noteAbsences(instances, tree, delivery, write, manager.entities());
  markSideEffects?.();
  const pass = { commit: { declined }, isChange: !isQuery, rerun: isQuery ? rerun : undefined };
  return willThrow ? root : instances.read(root, top.shapeFor(root.type), pass);
}

export function executeManaged(
  manager: Manager,
  query: unknown,
  options?: ExecuteOptions,
  { isRerun, declared, beforeSend, onReply }: Extras = {},
): unknown {
  const requests = new Set<TrackedRequest>();
  let isAwaited = true;
  let lastLanded = Infinity;
  let lastResult: object | undefined;

  function close(isOver: boolean): void {
    for (const request of requests) {
      if (!isOver && !request.endedAt) continue;
      requests.delete(request);
      if (request.reach) lastLanded = Math.min(lastLanded, tick());
      request.close();
    }
  }

  function tagFor(): Tag {
    close(false);
    const sentIn = manager.instances();
    const request = new TrackedRequest(sentIn.records, sentIn.earliestToJoin, beforeSend);
    requests.add(request);
    return Object.assign(request, { isGone: isDeleted }).readWith((delivery, write) => {
      const { plan, selected } = delivery;
      if (selected.registry !== manager.shapes.registry) return undefined;
      // A subscription outlives `clear`, but the events that were waiting to be read do not.
      let instances = plan.kind === 'subscription' ? manager.instances() : sentIn;
      if (write.kind === 'event' && write.sent < instances.clearedAt)
        instances = new Instances(manager.shapes.keys);
      lastLanded = tick();
      if (!isAwaited) queueMicrotask(() => manager.refetch(Infinity));
      const rerun = rerunOf(manager, delivery, options);
      const result = read(manager, instances, delivery, write, request.reach, rerun, declared);
      onReply?.(write);
      if (isAwaited && plan.kind === 'query') lastResult = result;
      return result;
    });
  }

  let running: unknown;
  try {
    running = manager.executor.execute(readBy(query, tagFor), options);
  } catch (error) {
    // As with an executor, an ordinary query fails through its promise.
    if ((query as Partial<SelfExecuting<unknown>> | undefined)?.[asyncExecution]) throw error;
    return Promise.reject(error);
  }
  // A walk or a subscription has no single end to wait at, so its refetches run in the background.
  isAwaited = running instanceof Promise && !(Symbol.asyncIterator in running);
  if (!isAwaited || isRerun) return running;
  return (running as Promise<unknown>).finally(() => {
    close(true);
    if (declared) return undefined;
    const refetching = manager.refetch(lastLanded);
    return options?.signal?.aborted ? undefined : refetching?.then(() => dropDeleted(lastResult));
  });
}

/**
 * This is outside `executeManaged`, so that the closure, which instances keep, holds less of the
 * call.
 */
function rerunOf(manager: Manager, { plan }: Delivery, options?: ExecuteOptions): Pass['rerun'] {
  const lasting = options && { ...options, signal: undefined };
  return async () =>
    executeManaged(manager, new Operation({ ...plan, errorPolicy: 'all' }), lasting, {
      isRerun: true,
    });
}
