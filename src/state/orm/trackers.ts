// The tracked instances of one manager: those of the classes with a repository, and their parts.
import { someRecord } from '../records/record';
import type { FieldShape } from '../records/shapes';
import { definitionsOf } from '../repository/class-repositories';
import { instancesOf } from './instance-table';
import { type Managed, managedOf } from './managed';
import { Tracker } from './tracker';

export class Trackers {
  /** Those of the entities, in the order in which they were loaded. */
  readonly entities = new Set<Tracker>();

  has(managed: Managed | undefined): boolean {
    return managed?.tracker?.listedIn === this.entities;
  }

  /** Tracks an instance, if its class has a repository. One that was tracked before keeps its edits. */
  add(managed: Managed): void {
    const definitions = definitionsOf(managed.cls);
    if (!definitions || this.has(managed)) return;
    this.delete(managed);
    if (!managed.tracker || managed.tracker.isPart) {
      const editable = definitions.flatMap(({ parts }) => parts.editable ?? []);
      managed.tracker = new Tracker(managed, false, editable);
    }
    managed.tracker.listedIn = this.entities.add(managed.tracker);
    this.addParts(managed, managed.fields.values());
  }

  /** Starts to track the parts that these fields of a tracked instance hold. */
  addParts(holder: Managed, fields: Iterable<FieldShape>): void {
    const queue: [Managed, Iterable<FieldShape>][] = [[holder, fields]];
    for (const [{ record }, own] of queue) {
      for (const { fieldKey, position } of own) {
        if (!position) continue;
        someRecord(record.values[fieldKey], child => {
          for (const part of child.identity === 'key' ? [] : instancesOf(child)) {
            if (part.tracker || definitionsOf(part.cls)) continue;
            part.tracker = new Tracker(part, true, []);
            managedOf.set(part.instance, part);
            queue.push([part, part.fields.values()]);
          }
        });
      }
    }
  }

  /** Stops tracking an instance, so that no flush saves its edits. */
  delete({ tracker }: Managed): void {
    if (tracker?.listedIn?.delete(tracker)) tracker.listedIn = undefined;
  }
}
