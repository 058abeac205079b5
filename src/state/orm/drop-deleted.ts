// Removes deleted objects from a query's result. The manager does not keep the root of a result up
// to date, so this is needed when the call has waited for a refetch that found some of them
// deleted.
import type { Instance } from '../../graphql/results/guard-class';
import { holds, shapeOf } from '../../graphql/values/shape';
import { mayBeNull } from '../records/coverage';
import { isEdge } from '../records/record';
import { isDeleted, managedOf } from './managed';

function isGone(row: unknown): boolean {
  const type = shapeOf(row)?.type;
  const hasNode = type && isEdge(type) && holds(row as Instance, 'node');
  return isDeleted(hasNode ? (row as Instance).node : row);
}

/** Removes deleted objects from `value`. A list is copied, and an object is changed in place. */
export function dropDeleted(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter(row => !isGone(row)).map(dropDeleted);
  const instance = value as Instance;
  const shape = shapeOf(value);
  if (!shape || managedOf.get(instance)) return value;
  for (const [key, { definition }] of shape.fields) {
    const own: unknown = Object.getOwnPropertyDescriptor(instance, key)?.value;
    if (typeof own === 'object' && own)
      instance[key] = isDeleted(own) && mayBeNull(definition.type) ? null : dropDeleted(own);
  }
  return value;
}
