// The instances that show one record. Most records have one, which then needs no table.
import type { Instance } from '../../graphql/results/guard-class';
import type { ObjectRecord } from '../records/record';
import type { ObjectShape } from '../records/shapes';
import { canShow, type Managed, manage } from './managed';

/**
 * Limits the search: each page of a walk gives its parent other arguments, and so a new instance.
 */
const RECENT_PER_CLASS = 8;

class InstanceTable {
  /** The first and the latest few instances of each class. These are tried for any selection. */
  recent: Managed[];
  /** The other instances, by their fields. Only the very same selection finds them. */
  readonly older = new Map<Managed['fields'], Managed[]>();

  constructor(first: Managed) {
    this.recent = [first];
  }
}

/** A cheap stand-in for `Managed`, since most objects with no key are never looked at again. */
export class Unvisited {
  constructor(
    readonly instance: Instance,
    readonly shape: ObjectShape,
  ) {}
}

function viewsOf(record: ObjectRecord): Managed | InstanceTable | undefined {
  const { views } = record;
  if (views instanceof Unvisited) record.views = manage(views.instance, record, views.shape);
  return record.views as Managed | InstanceTable | undefined;
}

export function instancesOf(record: ObjectRecord, withOlder = true): Managed[] {
  const views = viewsOf(record);
  if (!(views instanceof InstanceTable)) return views ? [views] : [];
  return [...views.recent, ...(withOlder ? [...views.older.values()].flat() : [])];
}

/** The instance that can show `record` as `shape`, if there is one yet. */
export function instanceFor(record: ObjectRecord, shape: ObjectShape): Managed | undefined {
  const views = viewsOf(record);
  if (!(views instanceof InstanceTable)) return views && canShow(views, shape) ? views : undefined;
  const fits = (managed: Managed): boolean => canShow(managed, shape);
  return views.recent.find(fits) ?? views.older.get(shape.byKey)?.find(fits);
}

export function addInstance(managed: Managed): void {
  const { record, cls } = managed;
  const views = viewsOf(record);
  if (!views) return void (record.views = managed);
  const table = (record.views = views instanceof InstanceTable ? views : new InstanceTable(views));
  const [, second, ...later] = table.recent.filter(other => other.cls === cls);
  if (second && later.length + 2 >= RECENT_PER_CLASS) {
    table.recent = table.recent.filter(other => other !== second);
    table.older.set(second.fields, [...(table.older.get(second.fields) ?? []), second]);
  }
  table.recent.push(managed);
}

export function removeInstance(managed: Managed): void {
  const others = instancesOf(managed.record).filter(other => other !== managed);
  managed.record.views = undefined;
  for (const other of others) addInstance(other);
}
