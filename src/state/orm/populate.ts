// Loads more fields into instances that a user holds.
import { LoadError } from '../../core/http/load-errors';
import { SelectionError } from '../../graphql/registry/selection-errors';
import type { Instance } from '../../graphql/results/guard-class';
import type { Tree, TreeNode } from '../../graphql/selection/tree';
import { shapeOf } from '../../graphql/values/shape';
import { positionOf } from '../records/check-selection';
import { keyText } from '../records/keys';
import type { FieldShape, Shapes } from '../records/shapes';
import type { Target, Wanted } from './entity-target';
import type { EntityType } from './entity-type';
import type { Holding, Lookup } from './fetch-entities';
import { isRepeatable, selectionFor } from './held-selection';
import { adopt, checkSame, classOf, describe, wasAdoptedSince, isFoundAs } from './locate';
import type { Lookups } from './lookups';

export type Located = [instance: Instance, target: Target, key: unknown[], scope: string];

interface Filling extends Lookup {
  readonly wanted: Wanted;
  readonly given: Instance[];
}

export function gone({ type }: EntityType): LoadError {
  return new LoadError('An object no longer exists.', [type.name]);
}

/** Drops the fragments in `more` that cannot apply to the target's type, after checking them. */
export function applicableTo(shapes: Shapes, { entity }: Target, more: Tree): Tree {
  const { registry } = shapes;
  const applies = (node: TreeNode): boolean => {
    if (node.kind !== 'fragment' || !node.on) return true;
    const on =
      typeof node.on === 'string' ? registry.find(node.on) : registry.binding(node.on).type;
    if (!on?.possible.size || on.overlaps(entity.type)) return true;
    positionOf(shapes, on, [node]);
    return false;
  };
  return more.filter(applies);
}

/** The links that `wanted` loads again and that the instance holds with a different selection. */
function heldLinks(shapes: Shapes, instance: Instance, { position }: Wanted): FieldShape[] {
  const { type } = shapeOf(instance)!;
  const links = position.shapeFor(type).fields.filter(field => field.position);
  if (!links.length) return [];
  const { fields } = describe(shapes, instance);
  return links.flatMap(({ key, fieldKey, position: below }) => {
    const held = fields.get(key);
    const isOther = held?.fieldKey === fieldKey && held.position!.signature !== below!.signature;
    return isOther && isRepeatable(held.node) ? [held] : [];
  });
}

/**
 * Adds the held links' old selections to the new one. A link may now point at other objects, or at
 * objects with no key, and those would otherwise lack the fields that were loaded before.
 */
function withHeld(target: Target, own: Tree, wanted: Wanted, held: readonly FieldShape[]): Tree {
  try {
    return held.length ? target.withFields([...own, ...selectionFor(held)]).tree : wanted.tree;
  } catch (error) {
    // The new selection uses one of their response keys for another field, so it replaces them.
    if (error instanceof SelectionError) return wanted.tree;
    throw error;
  }
}

function fillingsFor(
  shapes: Shapes,
  all: readonly Located[],
  more: Tree,
  isMixed: boolean,
): Filling[] {
  const selections = new Map<Target, Wanted & { own: Tree; trees: Map<string, Tree> }>();
  const fillings = new Map<string, Filling>();
  for (const [instance, target, key, scope] of all) {
    if (!selections.has(target)) {
      const own = isMixed ? applicableTo(shapes, target, more) : more;
      selections.set(target, { ...target.withFields(own), own, trees: new Map() });
    }
    const wanted = selections.get(target)!;
    const { own, trees } = wanted;
    if (more.length && !own.length) continue;
    const held = heldLinks(shapes, instance, wanted);
    const signature = held.map(field => `${field.key}${field.position!.signature}`).join();
    if (!trees.has(signature)) trees.set(signature, withHeld(target, own, wanted, held));
    const id = `${wanted.id} ${keyText(key)} ${scope} ${signature}`;
    const selection = trees.get(signature)!;
    const holding = (): Holding => {
      const isOwn = held.length && isFoundAs(instance, classOf(instance));
      return { instance, held, first: wanted, own: isOwn ? target.all : undefined };
    };
    const { entity } = target;
    if (!fillings.has(id))
      fillings.set(id, { entity, key, scope, selection, holding, wanted, given: [] });
    fillings.get(id)!.given.push(instance);
  }
  return [...fillings.values()];
}

/**
 * Loads `more` into the instances, in batches as for finds. If one fails, the others are still
 * filled.
 *
 * @param isList Whether they were given as a list, which may have objects of any type.
 */
export async function populate(
  lookups: Lookups,
  all: readonly Located[],
  more: Tree,
  isList: boolean,
): Promise<void> {
  const { shapes } = lookups;
  const outdated = new Set<Instance>();
  // Whether to skip fragments on other types. A class of another type is the user's mistake, unless
  // it is one of several choices, or fits some objects in the list.
  const isMixed =
    more.length > 1 ||
    (isList && typeof (more[0] as { on?: unknown })?.on === 'string') ||
    [...new Set(all.map(([, target]) => target))].some(
      one => applicableTo(shapes, one, more).length,
    );
  const waiting = fillingsFor(shapes, all, more, isMixed);
  let failure: unknown;
  async function fill(batch: readonly Filling[]): Promise<void> {
    const outcomes = await lookups.fetch(batch);
    batch.forEach(({ entity, wanted, given }, i) => {
      const outcome = outcomes[i]!;
      try {
        if (outcome instanceof Error) throw outcome;
        const { record, instances } = outcome;
        if (!record || record.isDeleted) throw gone(entity);
        const shape = wanted.position.shapeFor(record.type);
        outcome.note?.(given, wanted);
        for (const instance of given) {
          if (wasAdoptedSince(instance, outcome)) {
            outdated.add(instance);
            continue;
          }
          checkSame(instance, record, entity);
          instances.fill(adopt(shapes, instance, record, outcome), shape, outcome);
        }
      } catch (error) {
        failure ??= error;
      }
    });
  }
  const batches: Promise<unknown>[] = [];
  while (waiting.length)
    batches.push(fill(waiting.splice(0, lookups.batchSize)).catch(error => (failure ??= error)));
  await Promise.all(batches);
  // These were adopted again after a `clear`. The reply is from before it, so fetch them again.
  const again = all.filter(([instance]) => outdated.has(instance));
  if (again.length) await populate(lookups, again, more, isList);
  if (failure) throw failure;
}
