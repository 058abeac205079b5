// The plans by which an `EntityManager` fetches the objects of one class from a server that runs only
// trusted documents. They are made by the manager's own code.
import { UsageError } from '../../core/http/errors';
import { type Class, declarationOf, selectedBy } from '../../graphql/decorators/metadata';
import type { Plan } from '../../graphql/operation/plan';
import type { Registry } from '../../graphql/registry/registry';
import { SelectionError } from '../../graphql/registry/selection-errors';
import { classWithValues } from '../../graphql/selection/class-parameters';
import type { Tree } from '../../graphql/selection/tree';
import type { Target } from '../../state/orm/entity-target';
import { type EntityType, scopeOfFinder } from '../../state/orm/entity-type';
import { compileFind } from '../../state/orm/fetch-entities';
import { FIXED_SIZES } from '../../state/orm/fixed-batches';
import { applicableTo } from '../../state/orm/populate';
import { Targets } from '../../state/orm/targets';
import { Keys } from '../../state/records/keys';
import { innerScope } from '../../state/records/scopes';
import { Shapes } from '../../state/records/shapes';

/** A scope for each choice of the scope arguments that the finder may be passed. */
function scopesOf(registry: Registry, { one, many }: EntityType): Set<string> {
  const { fields } = registry.root('query');
  const names = [one, many ?? one]
    .flatMap(finder => fields.get(finder.field)!.args ?? [])
    .flatMap(({ name }) => (registry.scopes.has(name) ? name : []));
  const scopes = [...new Set(names)].reduce(
    (all, name) => [...all, ...all.map(scope => innerScope(scope, { [name]: '' }))],
    [''],
  );
  return new Set(scopes.map(scope => scopeOfFinder(registry, one, scope)[0]));
}

function plansFor(registry: Registry, entity: EntityType, selection: Tree): Plan[] {
  return [...scopesOf(registry, entity)].flatMap(scope => {
    const lookups = [{ entity, key: entity.key, scope, selection }];
    // If an error empties a `nodes` list, the manager asks again with a field for each key.
    const requests = [
      ...(entity.many ? [[{ lookups, isList: true }]] : []),
      ...FIXED_SIZES.map(size => Array.from({ length: size }, () => ({ lookups, isList: false }))),
    ];
    return requests.map(roots => compileFind(registry, roots).plan);
  });
}

/** How a manager reaches the objects of one class. */
export class Finds {
  /** The class's own target, if it has a finder. `find`, `refresh` and `populate` use only that. */
  readonly #own: Target | undefined;
  /** The targets with which a stale instance may be refetched. */
  readonly #all: Target[];
  readonly #shapes: Shapes;

  constructor(
    readonly registry: Registry,
    readonly cls: Class,
  ) {
    this.#shapes = new Shapes(registry, new Keys(registry));
    this.#shapes.keys.learn(cls);
    const targets = new Targets(this.#shapes);
    // This throws the reason if the finder that it declares does not fit.
    if (declarationOf(cls)!.finder) targets.of(cls);
    const all = [...targets.candidates(cls, registry.binding(cls).type)];
    this.#own = all.slice(0, 1).find(({ entity }) => entity.cls === cls);
    // The manager tries a later target only if the first does not take an instance's scope.
    this.#all = registry.scopes.size ? all : all.slice(0, 1);
  }

  get hasFinder(): boolean {
    return this.#all.length > 0;
  }

  /** For the fields of the class. */
  plans(): Plan[] {
    const { registry, cls } = this;
    return this.#all.flatMap(target => plansFor(registry, target.entity, target.allOf(cls).tree));
  }

  /** For `populate(instances, more)`. There are none if it does not fit the class. */
  populating(more: Tree): Plan[] {
    const target = this.#own;
    try {
      const own = target ? applicableTo(this.#shapes, target, more) : [];
      return own.length
        ? plansFor(this.registry, target!.entity, target!.withFields(own).tree)
        : [];
    } catch (error) {
      if (error instanceof SelectionError) return [];
      throw error;
    }
  }
}

/** Each parameter that can be left out doubles the number of texts. */
const MOST_OPTIONAL = 4;

/**
 * For a class that `$with` made, the finds with each choice of its values left out. An argument
 * with no value is not in the text.
 *
 * @throws UsageError if there are too many choices.
 */
export function plansWithFewerValues(registry: Registry, cls: Class): Plan[] {
  const values = Object.entries(selectedBy(cls)?.values ?? {});
  const plansWithout = (names: readonly string[]): Plan[] => {
    const rest = Object.fromEntries(values.filter(([name]) => !names.includes(name)));
    try {
      return new Finds(registry, classWithValues(Object.getPrototypeOf(cls), rest)).plans();
    } catch {
      // The class needs one of those values.
      return [];
    }
  };
  const optional = values.map(([name]) => name).filter(name => plansWithout([name]).length);
  if (optional.length > MOST_OPTIONAL) {
    throw new UsageError(
      'it has too many texts, one for each choice of the values that are left out. Export $with(values) for each choice that you use',
    );
  }
  return optional
    .reduce<string[][]>((all, name) => [...all, ...all.map(some => [...some, name])], [[]])
    .slice(1)
    .flatMap(plansWithout);
}
