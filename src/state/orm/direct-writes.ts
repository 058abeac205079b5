// A repository's `create`, `update` and `remove` on a manager. They do not wait for a flush.
import { SnugqlError } from '../../core/http/errors';
import type { Instance } from '../../graphql/results/guard-class';
import { keyText } from '../records/keys';
import { instantWrite, newStamp } from '../records/order';
import { resolve } from '../records/record';
import type { PreparedWrite } from '../repository/prepared-write';
import type { Subject } from '../repository/subject';
import type { WriteQueue } from '../repository/write-queue';
import type { Sender, Writes } from '../repository/writes';
import type { Manager } from './execute-managed';
import { instancesOf } from './instance-table';
import type { Instances } from './instances';
import { keyOfInstance } from './locate';
import { managedOf } from './managed';
import { isRemoved, markRemoved } from './removed';
import { sendWrite, SentEdits } from './send-write';

export function managerSender(
  manager: Manager,
  writes: Writes,
  queue: WriteQueue,
  find: (key: unknown) => Promise<object | null>,
): Sender {
  async function send(write: PreparedWrite, edits?: SentEdits): Promise<Instance | undefined> {
    const result = await sendWrite(manager, write, { edits });
    if (result.status === 'saved') return result.object;
    throw result.error;
  }
  return {
    async create(args) {
      const object = (await send(writes.prepareCreate(args, manager.shapes)))!;
      return object instanceof writes.subject.cls
        ? object
        : findCreated(writes.subject, object, find);
    },
    update: (entity, changes) =>
      queue.run(entity, async () => {
        const instances = manager.instances();
        const managed = managedOf.get(entity);
        const write = writes.prepare('update', [entity, changes], { scope: managed?.record.scope });
        if (!instances.trackers.has(managed) || isRemoved(managed!))
          return (await send(write)) ?? entity;
        await send(write, new SentEdits(instances, managed!.tracker!, changes, false));
        return entity;
      }),
    remove: entity =>
      queue.run(entity, async () => {
        const instances = manager.instances();
        const scope = managedOf.get(entity)?.record.scope;
        await send(writes.prepare('remove', [entity], { scope }));
        noteRemoved(instances, writes.subject, entity);
        await manager.refetch(Infinity);
      }),
  };
}

/** Fetches the new object, for a `create` whose mutation did not select the repository's class. */
async function findCreated(
  { cls, key }: Subject,
  object: Instance,
  find: (key: unknown) => Promise<object | null>,
): Promise<object> {
  let cause: unknown;
  try {
    const found = await find(key.length === 1 ? object[key[0]!] : object);
    if (found) return found;
  } catch (error) {
    cause = error;
  }
  const problem = `The ${cls.name} has been created, but could not be fetched afterwards`;
  throw new SnugqlError(`${problem}. Have "create" select it with the class ${cls.name}.`, {
    cause,
  });
}

/** Takes an object out of all lists, in every scope, and drops the edits to it. */
function noteRemoved(instances: Instances, subject: Subject, entity: Instance): void {
  const { records, trackers } = instances;
  const { type, key } = subject;
  const managed = managedOf.get(entity);
  const gone = new Set(trackers.has(managed) ? [resolve(managed!.record)] : []);
  try {
    const parts = keyOfInstance(entity, subject);
    if (records.keys.of(type).some(one => one.join() === key.join())) {
      // Make sure that a record exists, so that an older reply in flight cannot revive the object.
      records.recordFor(type, key, parts);
      for (const record of records.index.filter(type, key, keyText(parts))) gone.add(record);
    }
  } catch {
    // The instance's key was not selected, so only its own record can be marked as deleted.
  }
  const stamp = newStamp(instantWrite('draft'));
  for (const record of gone) {
    records.writeExistence(record, false, stamp);
    for (const one of instancesOf(record)) markRemoved(one);
    record.views = undefined;
  }
  instances.sync();
}
