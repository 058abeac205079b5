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
import { adopt, checkSame, classOf, describe, hasMovedOn, isFoundAs } from './locate';
import type { Lookups } from './lookups';

export type Located = [instance: Instance, target: Target, key: unknown[], scope: string];

interface Filling extends Lookup {
  readonly wanted: Wanted;
  readonly given: Instance[];
}

export function gone({ type }: EntityType): LoadError {
  return new LoadError('An object no longer exists.', [type.name]);
}

/** `more` without the fragments on other types than the target's, which are still checked. */
export function applying(shapes: Shapes, { entity }: Target, more: Tree): Tree {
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

/** The links that `wanted` loads again, as the instance holds them, if it holds more of them. */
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

/** A link's objects may have changed, or have no key, so what they showed is asked for with the rest. */
function withHeld(target: Target, own: Tree, wanted: Wanted, held: readonly FieldShape[]): Tree {
  try {
    return held.length ? target.withFields([...own, ...selectionFor(held)]).tree : wanted.tree;
  } catch (error) {
    // The new selection gives one of their keys another meaning, and so takes their place.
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
      const own = isMixed ? applying(shapes, target, more) : more;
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
 * Splits the objects into requests as finds are split. If one fails, the others are still filled.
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
  // A class of another type is a mistake, unless it is one of several choices, or fits some of the list.
  const isMixed =
    more.length > 1 ||
    (isList && typeof (more[0] as { on?: unknown })?.on === 'string') ||
    [...new Set(all.map(([, target]) => target))].some(one => applying(shapes, one, more).length);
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
          if (hasMovedOn(instance, outcome)) {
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
  // These have been taken up again since a `clear`, so a reply from before it must not reach them.
  const again = all.filter(([instance]) => outdated.has(instance));
  if (again.length) await populate(lookups, again, more, isList);
  if (failure) throw failure;
}
