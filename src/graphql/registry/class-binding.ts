import { isProduction } from '../../platform';
import {
  type Class,
  classesOf,
  declarationOf,
  extendsClass,
  type FieldDeclaration,
  fieldsOf,
  originOf,
  selectedBy,
  type TypeDeclaration,
} from '../decorators/metadata';
import type { Transform } from '../decorators/transforms';
import { contradictsSchema } from './design-type';
import { SchemaError } from './errors';
import type { FieldDefinition } from './introspection';
import { describeKind, type NamedType } from './named-type';
import type { Registry } from './registry';
import { outsideSlice } from './slice-advice';
import { didYouMean } from '../../core/http/suggest';
import { isRequired, nameOf, printType } from './type-ref';

/** A `@Field` property merged with the schema's field. */
export interface PropertyBinding {
  readonly declaration: FieldDeclaration;
  readonly definition: FieldDefinition;
  /** The object, interface or input classes that the property's thunk names. */
  readonly classes: readonly Class[];
  /** Its `@Transform`: for dumping in an input class, and for loading in any other. */
  readonly transform?: Transform;
}

/** A decorated class merged with the schema's type. */
export interface ClassBinding {
  readonly cls: Class;
  readonly declaration: TypeDeclaration;
  readonly type: NamedType;
  /** Its `@Field` properties, and the fields at the top of its `$select` whose arguments are known. */
  readonly properties: ReadonlyMap<string, PropertyBinding>;
  /**
   * The fields that a generated class with no `@Field` selects: the leaves that need no argument.
   */
  readonly implied: readonly string[];
  /** The classes that its properties and its `$select` name. */
  readonly nested: readonly Class[];
}

/** Merges one class with its type, and adds each mismatch to `problems`. */
export function bindClass(
  registry: Registry,
  cls: Class,
  problems: string[],
): ClassBinding | undefined {
  const declaration = declarationOf(cls);
  if (declaration?.kind === 'ENUM_BASE') return undefined;
  const type = declaration && registry.find(declaration.name);
  if (!declaration) problems.push(undeclared(registry, cls));
  else if (!type) problems.push(unknownType(registry, cls, declaration));
  else if (type.kind !== declaration.kind) {
    problems.push(
      `${cls.name} is declared as ${describeKind(declaration.kind)}, but ${type.name} is ${describeKind(type.kind)} in the schema.`,
    );
  } else {
    const properties = new Map<string, PropertyBinding>();
    const selected = selectedBy(cls);
    for (const [property, field] of new Map([...(selected?.fields ?? []), ...fieldsOf(cls)])) {
      const report = (problem: string): void => {
        problems.push(`${cls.name}.${property}: ${problem}`);
      };
      const binding = bindProperty(registry, cls, type, field, report);
      if (binding && !field.hasParameters) properties.set(property, binding);
    }
    const isCut = registry.isCut(type);
    // An input's undeclared properties are sent only if its type has them, so it needs the whole
    // type.
    if (isCut && type.kind === 'INPUT_OBJECT') problems.push(outsideSlice(type.name));
    const isBare = !properties.size && !selected;
    const implied = isBare ? impliedFields(registry, cls, type) : [];
    const nested = [...properties.values(), selected].flatMap(part => part?.classes ?? []);
    return {
      cls,
      declaration,
      type,
      properties,
      nested,
      // Throws lazily, because a class that is used only to name its type never reads this.
      get implied() {
        if (isCut && isBare && 'typeName' in cls) throw new SchemaError(outsideSlice(type.name));
        return implied;
      },
    };
  }
  return undefined;
}

function impliedFields(registry: Registry, cls: Class, type: NamedType): string[] {
  const generated = registry.generated?.classes.get(type.name);
  if (!generated || !extendsClass(cls, generated)) return [];
  return [...type.fields.values()]
    .filter(field => isImplied(registry, field))
    .map(field => field.name);
}

/** Whether a generated class with no `@Field` selects this field. */
export function isImplied(
  registry: Registry,
  { type, args, isDeprecated }: FieldDefinition,
): boolean {
  return !isDeprecated && !args?.some(isRequired) && registry.type(nameOf(type)).isLeaf;
}

function bindProperty(
  registry: Registry,
  cls: Class,
  owner: NamedType,
  declaration: FieldDeclaration,
  report: (problem: string) => void,
): PropertyBinding | undefined {
  const { name, property, args = {}, owner: checked = owner.name } = declaration;
  if (!registry.find(checked)?.includes(owner)) {
    report(`it has @${checked}.$field(), but the class stands for ${owner.name}.`);
  }
  const definition = registry.field(owner, name);
  if (!definition) {
    const hint = didYouMean(name, owner.fields.keys()) + registry.sliceAdvice;
    report(`${owner.name} has no field "${name}".${hint}`);
    return undefined;
  }
  const field = `${owner.name}.${name}`;
  const known = definition.args?.map(arg => arg.name) ?? [];
  for (const arg of Object.keys(args)) {
    if (!known.includes(arg))
      report(`${field} has no argument "${arg}".${didYouMean(arg, known)}${registry.sliceAdvice}`);
  }

  const type = registry.type(nameOf(definition.type));
  const actual = (): string => `${field} is ${printType(definition.type)}`;
  const classes: Class[] = [];
  for (const target of thunkClasses(declaration, report)) {
    const targetName = declarationOf(target)?.name;
    const targetType = targetName === undefined ? undefined : registry.find(targetName);
    if (targetType && !type.overlaps(targetType)) {
      report(`${target.name} stands for ${targetName}, but ${actual()}.`);
    } else if (!type.isLeaf) classes.push(originOf(target));
    else if (targetName && registry.defaults.get(type.name) !== target) {
      report(`${target.name} does not convert ${type.name} here. Add it to "types".`);
    }
  }

  const direction = owner.kind === 'INPUT_OBJECT' ? 'dump' : 'load';
  const transform = registry.findTransform?.(cls, property, direction);
  if (!isProduction && !transform) {
    const clash = contradictsSchema(registry, declaration.designType, definition.type);
    if (clash) report(`declared as ${clash}, but ${actual()}.`);
  }
  return { declaration, definition, classes, transform };
}

function thunkClasses(field: FieldDeclaration, report: (problem: string) => void): Class[] {
  let reason = 'it gave no class';
  try {
    const classes = classesOf(field);
    if (classes.every(cls => typeof cls === 'function')) return classes;
  } catch (error) {
    reason = String(error);
  }
  report(`write @Field(() => Class), and make the schema once that class is loaded (${reason}).`);
  return [];
}

function undeclared(registry: Registry, cls: unknown): string {
  const typeName = registry.isSlice && (cls as { typeName?: string } | null)?.typeName;
  if (typeName) return outsideSlice(typeName);
  return typeof cls === 'function'
    ? `${cls.name} has no type decorator. Add one, such as @ObjectType() or @Scalar().`
    : `"types" holds ${cls === null ? 'null' : typeof cls} where a decorated class belongs.`;
}

function unknownType(registry: Registry, cls: Class, { name, named }: TypeDeclaration): string {
  const hint = didYouMean(name, registry.definitions.keys());
  const advice = named ? '' : ' Name the type in the decorator: a minifier changes class names.';
  return `${cls.name}: the schema has no type "${name}".${hint}${advice}${registry.sliceAdvice}`;
}
