import { idField, impliedKey } from '../../graphql/registry/implied-keys';
import { shapeOf } from '../../graphql/values/shape';
import { declaredKey } from '../records/keys';
import { entriesOf } from './payload';

/**
 * Runs the writes to each object one at a time, since a server may run overlapping ones in any
 * order.
 */
export class WriteQueue {
  readonly #last = new Map<string, Promise<void>>();

  /**
   * Calls `write` when the earlier writes to the same object have ended, or at once if there are
   * none.
   */
  run<T>(entity: object, write: () => Promise<T>): Promise<T> {
    const id = idOf(entity);
    const before = this.#last.get(id);
    const result = before ? before.then(write) : write();
    const leave = (): void => void (this.#last.get(id) === ended && this.#last.delete(id));
    const ended: Promise<void> = result.then(leave, leave);
    this.#last.set(id, ended);
    return result;
  }
}

/**
 * Equal for all instances of one object. Instances of a type whose key was not selected all share
 * one id, and so one queue.
 */
function idOf(entity: object): string {
  const { registry, type, classes } = shapeOf(entity)!;
  const key = declaredKey(registry, classes[0], type) ||
    impliedKey(registry, type) || [idField(registry, type)];
  const entries = entriesOf(entity);
  return [type.name, ...key.map(name => entries.find(entry => entry.name === name)?.value)].join(
    ' ',
  );
}
