// The selections that a manager uses with a server that runs only trusted documents.
//
// Any other server is asked for exactly the fields that an instance holds, and a manifest cannot
// list every such combination. It lists the selection of each class, and of each fragment for
// `populate`. So an instance is refetched with the selections that it was loaded with.
import { UsageError } from '../../core/http/errors';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Instance } from '../../graphql/results/guard-class';
import { documentOf } from '../../graphql/selection/selection';
import type { Tree } from '../../graphql/selection/tree';
import { shapeOf } from '../../graphql/values/shape';
import type { FieldShape, Position } from '../records/shapes';
import type { Wanted } from './entity-target';
import type { Holding } from './fetch-entities';
import { isRepeatable } from './held-selection';

export interface Cover {
  readonly selections: readonly Tree[];
  /** An error that names the properties which `selections` do not fetch in full. */
  readonly missed?: UsageError;
}

/**
 * The selections that each instance was populated with. They are keyed by text, so the same
 * fragment with new arguments replaces the old one.
 */
const populated = new WeakMap<Instance, Map<string, Wanted>>();

const texts = new WeakMap<Wanted, string>();

export function notePopulated(instances: readonly Instance[], wanted: Wanted): void {
  if (!texts.has(wanted)) texts.set(wanted, documentOf(wanted.tree));
  const text = texts.get(wanted)!;
  for (const instance of instances)
    populated.set(instance, (populated.get(instance) ?? new Map()).set(text, wanted));
}

function isCovered(field: FieldShape, type: NamedType, by: readonly Position[]): boolean {
  if (field.definition.name === '__typename' || !isRepeatable(field.node)) return true;
  const same = by
    .flatMap(position => position.shapeFor(type).fields)
    .filter(({ fieldKey }) => fieldKey === field.fieldKey);
  const below = same.flatMap(({ position }) => position ?? []);
  const shapes = field.position?.shapes ?? [];
  return (
    same.length > 0 &&
    shapes.every(shape => shape.fields.every(inner => isCovered(inner, shape.type, below)))
  );
}

/** The fixed selections that fetch what an instance holds. */
export function coverOf({ instance, held, first, own }: Holding): Cover {
  const { type } = shapeOf(instance)!;
  const chosen = first ? [first] : [];
  const positions = (): Position[] => chosen.map(({ position }) => position);
  let lacking = [...held].filter(field => !isCovered(field, type, positions()));
  for (const wanted of [...(own ? [own] : []), ...(populated.get(instance)?.values() ?? [])]) {
    const { fieldKeys } = wanted.position.shapeFor(type);
    if (!lacking.some(({ fieldKey }) => fieldKeys.has(fieldKey))) continue;
    chosen.push(wanted);
    lacking = lacking.filter(field => !isCovered(field, type, positions()));
  }
  const selections = chosen.map(({ tree }) => tree);
  if (selections.length && !lacking.length) return { selections };
  const names = lacking.length ? `"${lacking.map(({ key }) => key).join('", "')}" of ` : '';
  const missed = new UsageError(
    `No trusted document fetches ${names}this ${type.name}. Run its query again, or load it with a class or with populate.`,
  );
  return { selections, missed };
}
