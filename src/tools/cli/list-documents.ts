// Works out every text that a program can send with what its modules export.
import { Executor } from '../../core/executor/executor';
import { type Class, declarationOf, originOf, selectedBy } from '../../graphql/decorators/metadata';
import { GraphQLQuery } from '../../graphql/operation/graphql-query';
import type { Plan } from '../../graphql/operation/plan';
import { templates } from '../../graphql/operation/prepared-templates';
import type { Registry } from '../../graphql/registry/registry';
import { Schema } from '../../graphql/schema/schema';
import { isClass } from '../../graphql/selection/build-tree';
import { Selection } from '../../graphql/selection/selection';
import { TREE, type Tree } from '../../graphql/selection/tree';
import { EntityManager } from '../../state/orm/entity-manager';
import { RepositoryDefinition } from '../../state/repository/definition';
import { Store } from '../../state/store/store';
import { entityClasses } from './entity-classes';
import { exportedValues } from './exported-values';
import { isPlain } from './find-classes';
import { BUILDING_PARTS } from './find-operations';
import { Finds, plansWithFewerValues } from './find-plans';
import { probeTexts } from './probe-texts';
import { asStoresSend, plansOf, type Sent } from './sent-plans';

export interface Listing {
  /** One for each text. */
  readonly plans: readonly Plan[];
  /** The exports whose texts are not listed, or may not all be, each with the reason. */
  readonly unlisted: readonly string[];
  /** The exported classes that no root field finds, so that a manager sends nothing for them. */
  readonly unfindable: readonly string[];
}

/** These hold no operation of their own. */
const INERT = [Executor, EntityManager, Store, Date, RegExp, URL];

const PREPARE = 'Build it with schema.prepare, and export that.';

const reasonOf = (error: unknown): string => String((error as Error)?.message).replace(/\.$/, '');

/** What the modules export, sorted by kind. */
class Exported {
  readonly sent: Sent[] = [];
  readonly unlisted: string[] = [];
  readonly registries = new Set<Registry>();
  readonly classes = new Set<Class>();
  readonly fragments = new Map<Tree, string>();
  readonly #functions: string[] = [];
  readonly #objects: string[] = [];

  constructor(modules: readonly unknown[]) {
    const all = new Map(modules.flatMap(exports => [...exportedValues(exports)]));
    for (const [value, name] of all) {
      try {
        this.#add(value, name);
      } catch (error) {
        this.unlisted.push(`${name}: ${reasonOf(error)}.`);
      }
    }
    for (const { plan } of this.sent)
      if (plan.selected) this.registries.add(plan.selected.registry);
    if (this.#functions.length) {
      this.unlisted.push(
        `${this.#functions.join(', ')}: functions are not called. If one builds an operation, use schema.prepare; if it selects for populate, use schema.fragment.`,
      );
    }
    if (this.#objects.length) {
      this.unlisted.push(
        `${this.#objects.join(', ')}: these are not looked into. If one holds an operation, export that too.`,
      );
    }
  }

  #add(value: unknown, name: string): void {
    const sent = plansOf(value);
    if (sent) this.sent.push(...sent);
    else if (value instanceof Schema) this.registries.add(value.registry);
    else if (value instanceof Selection) this.fragments.set(value[TREE], name);
    else if (value instanceof RepositoryDefinition) {
      this.classes.add(value.cls);
      for (const part of BUILDING_PARTS) this.#addPart(`${name}.${part}`, value.parts[part]);
    } else if (declarationOf(value)) this.classes.add(value as Class);
    else if (typeof value === 'function') {
      if (value.prototype instanceof GraphQLQuery)
        this.#addPart(name, (...args) => Reflect.construct(value, args), String(value));
      else (isClass(value) ? this.#objects : this.#functions).push(name);
    } else if (Object(value) === value && !isPlain(value as object)) {
      if (!INERT.some(kind => value instanceof kind)) this.#objects.push(name);
    }
  }

  #addPart(name: string, build?: (...args: never[]) => unknown, source = String(build)): void {
    if (!build) return;
    if (templates.has(build)) return void this.sent.push(...plansOf(build)!);
    const { sent, doubt } = probeTexts(build, source);
    this.sent.push(...sent);
    if (!doubt) return;
    this.unlisted.push(
      sent.length
        ? `${name}: ${doubt}, so it may have more texts than were found. Export each operation that it chooses among.`
        : `${name}: ${doubt}. ${PREPARE}`,
    );
  }
}

export function listDocuments(modules: readonly unknown[]): Listing {
  const exported = new Exported(modules);
  const { sent, unlisted, registries, fragments } = exported;
  const classes = entityClasses(
    exported.classes,
    sent.map(({ plan }) => plan),
    [...fragments.keys()],
    [...registries],
  );
  const plans = new Map<string, Plan>();
  const add = (some: readonly Plan[]): void => some.forEach(plan => plans.set(plan.document, plan));

  const faults = new Map<Class, string>();
  const finds = classes.flatMap(cls =>
    [...registries].flatMap(registry => {
      try {
        return new Finds(registry, cls);
      } catch (error) {
        faults.set(cls, reasonOf(error));
        return [];
      }
    }),
  );

  for (const { plan, isStoreOnly } of sent) {
    const known = finds.filter(({ registry }) => registry === plan.selected?.registry);
    if (!isStoreOnly) add([plan]);
    add(
      asStoresSend(
        plan,
        known.map(({ cls }) => cls),
      ),
    );
  }

  const needsValues = (cls: Class): boolean => !!selectedBy(cls)?.treeFor;
  for (const one of finds) {
    const { cls, registry } = one;
    if (!one.hasFinder) continue;
    try {
      if (!needsValues(cls)) {
        add(one.plans());
        add(plansWithFewerValues(registry, cls));
      } else if (
        exported.classes.has(cls) &&
        !classes.some(other => other !== cls && originOf(other) === cls)
      )
        unlisted.push(
          `${cls.name}: it has parameters. To find it, export ${cls.name}.$with(values).`,
        );
      // `populate` takes a class too.
      const { type } = registry.binding(cls);
      for (const other of finds) {
        const isOther = other !== one && other.registry === registry && !needsValues(other.cls);
        if (isOther && registry.binding(other.cls).type.overlaps(type))
          add(one.populating([{ kind: 'fragment', on: other.cls }]));
      }
    } catch (error) {
      unlisted.push(`${cls.name}: ${reasonOf(error)}.`);
    }
  }
  for (const cls of classes.filter(cls => !finds.some(one => one.cls === cls))) {
    const reason = faults.get(cls) ?? 'its finds depend on the schema. Export that too';
    unlisted.push(`${cls.name}: ${reason}.`);
  }

  for (const [tree, name] of fragments) {
    const own = finds.flatMap(one => one.populating(tree));
    add(own);
    if (own.length) continue;
    unlisted.push(
      `${name}: no exported class with a finder can be populated with it. Export that class, or the operations that use it.`,
    );
  }

  const unfindable = [...exported.classes].filter(cls => {
    const own = finds.filter(one => one.cls === cls);
    return own.length && !own.some(one => one.hasFinder);
  });
  return {
    plans: [...plans.values()],
    unlisted: [...new Set(unlisted)],
    unfindable: unfindable.map(cls => cls.name),
  };
}
