import { LimitError } from '../../core/http/errors';
import {
  type Class,
  classesOf,
  declarationOf,
  fieldsOf,
  selectedBy,
} from '../../graphql/decorators/metadata';
import {
  bindClass,
  type ClassBinding,
  type PropertyBinding,
} from '../../graphql/registry/class-binding';
import { SchemaError } from '../../graphql/registry/errors';
import type { SchemaDefinition } from '../../graphql/registry/introspection';
import { Registry } from '../../graphql/registry/registry';
import { SelectionError } from '../../graphql/registry/selection-errors';
import { isRequired, nameOf, printType } from '../../graphql/registry/type-ref';
import { Checker } from '../../graphql/selection/check';
import type { CheckedTree } from '../../graphql/selection/checked-tree';
import type { Tree } from '../../graphql/selection/tree';
import { Dumper } from '../../graphql/values/dump';
import { deprecationOf, deprecationsIn, deprecationsOfTree } from './deprecations';
import { firstKey, singlePaths, withoutClasses } from './single-paths';

/** The problems that a check found. Each sentence begins with the class and property. */
export interface Findings {
  readonly broken: readonly string[];
  readonly deprecated: readonly string[];
}

/**
 * Checks each class separately, so that one fault hides no other and two classes may share a type.
 */
export function checkClasses(definition: SchemaDefinition, classes: readonly Class[]): Findings {
  const checker = new ClassChecker(definition, classes);
  for (const cls of classes) checker.check(cls);
  return { broken: [...new Set(checker.broken)], deprecated: [...new Set(checker.deprecated)] };
}

class ClassChecker {
  readonly broken: string[] = [];
  readonly deprecated: string[] = [];
  readonly #registry: Registry;
  readonly #typesWithClass: ReadonlySet<string | undefined>;

  constructor(definition: SchemaDefinition, classes: readonly Class[]) {
    const enumBases = classes.filter(cls => declarationOf(cls)!.kind === 'ENUM_BASE');
    this.#registry = new Registry(definition, { types: enumBases.slice(0, 1) });
    this.#typesWithClass = new Set(classes.map(cls => declarationOf(cls)!.name));
    // A scalar's class may be given to the schema elsewhere, so `createdAt: Date` is no fault.
    for (const { kind, name } of definition.types) {
      if (kind !== 'SCALAR' || /^(String|Int|Float|Boolean|ID)$/.test(name)) continue;
      this.#registry.defaults.set(name, this.#registry.classOf(name));
    }
    this.#convertWith(classes.toReversed());
  }

  check(cls: Class): void {
    for (const field of fieldsOf(cls).values()) {
      try {
        this.#convertWith(classesOf(field));
      } catch {
        // bindClass reports a thunk that throws.
      }
    }
    let tree: Tree | undefined;
    try {
      tree = selectedBy<Tree>(cls)?.tree;
    } catch (error) {
      this.broken.push(`${cls.name}: ${(error as Error).message}`);
      return;
    }
    const binding = bindClass(this.#registry, cls, this.broken);
    if (!binding) return;
    this.#checkType(binding);
    if (tree) this.#checkTree(binding, withoutClasses(tree));
    for (const [name, property] of binding.properties) {
      if (!fieldsOf(cls).has(name)) continue;
      const place = `${cls.name}.${name}: `;
      const field = `${binding.type.name}.${property.definition.name}`;
      this.deprecated.push(...deprecationOf(place + field, property.definition));
      if (binding.type.kind === 'INPUT_OBJECT') continue;
      this.#checkSelection(place, field, property);
      this.#checkArguments(place, field, property);
    }
  }

  /** Makes the scalar and enum classes among `classes` the ones that convert their types. */
  #convertWith(classes: readonly Class[]): void {
    for (const cls of classes) {
      const declaration = declarationOf(cls);
      const type = declaration && this.#registry.find(declaration.name);
      if (type?.isLeaf && type.kind === declaration!.kind) {
        this.#registry.defaults.set(type.name, cls);
      }
    }
  }

  #checkType({ cls, declaration: { key, finder }, type, properties }: ClassBinding): void {
    const root = this.#registry.root('query');
    for (const [owner, name, role] of [
      ...[key || []]
        .flat()
        .map(part => [type, properties.get(part)?.definition.name ?? part, 'key'] as const),
      [root, finder, 'finder'],
    ] as const) {
      if (name === undefined) continue;
      const field = owner.fields.get(name);
      if (field)
        this.deprecated.push(...deprecationOf(`${cls.name}: ${owner.name}.${name}`, field));
      else
        this.broken.push(
          `${cls.name}: ${owner.name} has no field "${name}", which is its ${role}.`,
        );
    }
    // An input class with no @Field passes on whatever properties an instance has.
    if (type.kind !== 'INPUT_OBJECT' || !fieldsOf(cls).size) return;
    const declared = [...properties.values()].map(property => property.definition);
    for (const field of type.fields.values()) {
      if (!isRequired(field) || declared.includes(field)) continue;
      const needed = `"${field.name}": ${printType(field.type)}`;
      this.broken.push(`${cls.name}: ${type.name} needs the field ${needed}.`);
    }
  }

  /**
   * Checks a class's `$select`. The checker stops at the first fault, so each leaf is checked
   * alone.
   */
  #checkTree({ cls, type }: ClassBinding, tree: Tree): void {
    const check = (place: string, part: Tree): CheckedTree | undefined =>
      this.#reporting(place, () =>
        new Checker(new Dumper(this.#registry)).object(type, part, [type.name]),
      );
    const known = [...this.broken];
    const outcomes = singlePaths(tree).map(path => {
      const place = `${cls.name}.${firstKey(path) ?? '$select'}: `;
      const checked = known.some(text => text.startsWith(place)) ? undefined : check(place, [path]);
      for (const text of deprecationsOfTree(this.#registry, checked ?? [])) {
        this.deprecated.push(place + text);
      }
      return checked;
    });
    // Fields that conflict with each other show only when the whole tree is checked.
    if (outcomes.every(Boolean)) check(`${cls.name}: `, tree);
  }

  #checkSelection(
    place: string,
    field: string,
    { declaration, definition }: PropertyBinding,
  ): void {
    const type = this.#registry.type(nameOf(definition.type));
    if (type.isLeaf || declaration.classes || this.#typesWithClass.has(type.name)) return;
    this.broken.push(
      `${place}${field} is ${printType(definition.type)}, which needs a selection. ` +
        `Name its class with @Field(() => Class), or export a class for ${type.name}.`,
    );
  }

  #checkArguments(
    place: string,
    field: string,
    { declaration, definition }: PropertyBinding,
  ): void {
    const given = new Map(Object.entries(declaration.args ?? {}));
    for (const argument of definition.args ?? []) {
      const { name, type } = argument;
      if (given.get(name) === undefined) {
        if (!isRequired(argument)) continue;
        this.broken.push(`${place}${field} needs the argument "${name}": ${printType(type)}.`);
        continue;
      }
      this.deprecated.push(...deprecationOf(`${place}${field}(${name}:)`, argument));
      this.#reporting(place, () => {
        const value = new Dumper(this.#registry).dump(given.get(name), type, [field, name]);
        for (const text of deprecationsIn(this.#registry, value, type)) {
          this.deprecated.push(place + text);
        }
      });
    }
  }

  #reporting<T>(place: string, check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      const isFinding = [SelectionError, SchemaError, LimitError].some(k => error instanceof k);
      if (!isFinding) throw error;
      this.broken.push(place + (error as Error).message);
      return undefined;
    }
  }
}
