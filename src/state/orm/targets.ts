// Caches the `Target` of each class that a manager has been asked for.
import { type Class, originOf } from '../../graphql/decorators/metadata';
import { findersOf } from '../../graphql/registry/implied-keys';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Instance } from '../../graphql/results/guard-class';
import { shapeOf } from '../../graphql/values/shape';
import { typeOfClass } from '../records/given-key';
import type { Shapes } from '../records/shapes';
import { type Target, targetFor, type Wanted } from './entity-target';
import { type EntityType, entityType } from './entity-type';
import type { Found, Holding } from './fetch-entities';
import { isFoundAs, keyOfInstance, scopeOfInstance } from './locate';
import type { Lookups } from './lookups';
import type { Managed } from './managed';

export class Targets {
  readonly #byClass = new Map<Class, Target>();
  /** `$with` makes a new class for each set of values, so those classes are held weakly. */
  readonly #withValues = new WeakMap<Class, Target>();
  readonly #byFinder = new Map<string, Target>();

  constructor(readonly shapes: Shapes) {}

  get entities(): EntityType[] {
    return Array.from(this.#byClass.values(), target => target.entity);
  }

  of(cls: Class): Target {
    const known = originOf(cls) === cls ? this.#byClass : this.#withValues;
    let target = known.get(cls);
    if (!target) {
      const { registry } = this.shapes;
      const entity = entityType(registry, cls, typeOfClass(registry, cls));
      known.set(cls, (target = targetFor(this.shapes, entity)));
    }
    return target;
  }

  /** The selection of an interface's class that loaded `instance`, if it has `target`'s finder. */
  ofInterface(instance: Instance, { entity }: Target): Wanted | undefined {
    const { registry, classes } = shapeOf(instance)!;
    for (const cls of classes) {
      const { type } = registry.binding(cls);
      if (!type.isAbstract || !isFoundAs(instance, cls)) continue;
      const [own] = this.candidates(cls, type);
      if (own?.entity.cls === cls && own.entity.one.field === entity.one.field) return own.all;
    }
    return undefined;
  }

  /** The target that finds objects of `type` through the root field `name`. */
  byFinder(type: NamedType, name: string): Target {
    const { registry } = this.shapes;
    const id = `${type.name} ${name}`;
    if (!this.#byFinder.has(id)) {
      const entity = entityType(registry, registry.classOf(type.name), type, name);
      this.#byFinder.set(id, targetFor(this.shapes, entity));
    }
    return this.#byFinder.get(id)!;
  }

  /**
   * Yields the class's own target, and then one for each root field that takes the key of `type`.
   */
  *candidates(cls: Class, type: NamedType): Generator<Target> {
    const { registry, keys } = this.shapes;
    const finders = keys.of(type).flatMap(key => findersOf(registry, type, key[0]!));
    for (const name of [undefined, ...finders.map(field => field.name)]) {
      try {
        yield name ? this.byFinder(type, name) : this.of(cls);
      } catch {
        // This finder does not fit, so try the next.
      }
    }
  }
}

/**
 * Refetches an instance through its class's finder. The user did not ask for this refetch and may
 * have declared no finder, so any root field that takes the key is tried next.
 */
export function fetchAgain(
  targets: Targets,
  lookups: Lookups,
  { instance, cls, record, fields: held }: Managed,
): Promise<Found> | undefined {
  if (record.identity !== 'key') return undefined;
  for (const target of targets.candidates(cls, record.type)) {
    const holding = (): Holding => ({
      instance,
      held: held.values(),
      first: isFoundAs(instance, cls) ? target.allOf(cls) : undefined,
      own: targets.ofInterface(instance, target),
    });
    try {
      const key = keyOfInstance(instance, target.entity);
      const scope = scopeOfInstance(instance, target.entity);
      if (scope === record.scope)
        return lookups.load(target, key, { wanted: target.keyOnly, held, holding, scope });
    } catch {
      // This finder cannot reach the instance, so try the next.
    }
  }
  return undefined;
}
