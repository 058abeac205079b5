// Checks operations, which were built with the module's own schema, against another schema.
import { type Class, fieldsOf, selectedBy } from '../../graphql/decorators/metadata';
import { graphqlModule } from '../../graphql/registry/graphql-module';
import { graphqlSchemaOf } from '../../graphql/registry/graphql-schema';
import type {
  InputDefinition,
  SchemaDefinition,
  TypeRef,
} from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { isRequired, nameOf, nullable, printType } from '../../graphql/registry/type-ref';
import type { CheckedField, CheckedTree } from '../../graphql/selection/checked-tree';
import { Placeholder } from '../../graphql/values/placeholder';
import type { Findings } from './check-classes';
import { deprecationOf } from './deprecations';
import type { FoundOperation } from './find-operations';

/** Changes of a leaf's type after which its values still load. */
const HARMLESS = new Set(['ID String', 'String ID', 'Float Int']);

/** Whether a variable of the type `given` may stand where `wanted` is asked for (GraphQL 5.8.5). */
function fitsArgument(given: TypeRef, wanted: TypeRef): boolean {
  if (given.kind === 'NON_NULL') return fitsArgument(given.ofType, nullable(wanted));
  if (given.ofType && wanted.kind === 'LIST') return fitsArgument(given.ofType, wanted.ofType!);
  return !given.ofType && !wanted.ofType && given.name === wanted.name;
}

const listDepth = (ref: TypeRef): number => printType(ref).split('[').length;

/** Whether a field belongs to a class, and so is already covered by the check of that class. */
function isDeclared(cls: Class | undefined, key: string): boolean {
  return !!cls && (fieldsOf(cls).has(key) || !!selectedBy(cls));
}

class Comparison {
  readonly broken: string[] = [];
  readonly deprecated: string[] = [];

  constructor(
    readonly before: Registry,
    readonly after: Registry,
    readonly isExact: boolean,
  ) {}

  selection(parent: NamedType, tree: CheckedTree): void {
    for (const node of tree) {
      if (node.kind === 'field') {
        this.#field(parent, node);
        continue;
      }
      const on = node.on ? this.after.find(node.on.name) : parent;
      if (on?.overlaps(parent)) this.selection(on, node.selection);
      else this.broken.push(`${parent.name} cannot be a ${node.on!.name}.`);
    }
  }

  #field(
    parent: NamedType,
    { name, key, cls, args, selection, definition: old }: CheckedField,
  ): void {
    const definition = this.after.field(parent, name);
    const type = definition && this.after.type(nameOf(definition.type));
    if (selection && type && !type.isLeaf) this.selection(type, selection);
    if (isDeclared(cls, key)) return;
    if (!definition || !type) {
      const hint = didYouMean(name, parent.fields.keys());
      return void this.broken.push(`${parent.name} has no field "${name}".${hint}`);
    }
    const field = `${parent.name}.${name}`;
    this.deprecated.push(...deprecationOf(field, definition));
    const oldName = nameOf(old.type);
    const isAlike = selection
      ? !type.isLeaf
      : oldName === type.name || HARMLESS.has(`${oldName} ${type.name}`);
    if (!isAlike || listDepth(old.type) !== listDepth(definition.type))
      this.broken.push(
        `${field} was ${printType(old.type)}, and is ${printType(definition.type)}.`,
      );

    const values = new Map(args.map(argument => [argument.name, argument.value]));
    this.#inputs(field, 'argument', values, old.args ?? [], definition.args ?? []);
    for (const { name, type: given, variable } of args) {
      const wanted = definition.args?.find(argument => argument.name === name);
      if (!variable || !given || !wanted) continue;
      if (fitsArgument(given, isRequired(wanted) ? wanted.type : nullable(wanted.type))) continue;
      this.broken.push(
        `${field}(${name}:) is sent as ${printType(given)}, and is ${printType(wanted.type)}.`,
      );
    }
  }

  #inputs(
    owner: string,
    noun: 'argument' | 'field',
    values: ReadonlyMap<string, unknown>,
    old: readonly InputDefinition[],
    inputs: readonly InputDefinition[],
    isExact = this.isExact,
  ): void {
    for (const [name, value] of values) {
      const input = inputs.find(one => one.name === name);
      if (!input) {
        this.broken.push(`${owner} has no ${noun} "${name}".`);
        continue;
      }
      const place = noun === 'field' ? `${owner}.${name}` : `${owner}(${name}:)`;
      this.deprecated.push(...deprecationOf(place, input));
      this.#value(value, nameOf(input.type));
    }
    for (const input of inputs) {
      // If the value is a stand-in, assume that it has every input that the old schema had.
      const mayBeGiven = !isExact && old.some(({ name }) => name === input.name);
      if (isRequired(input) && !values.has(input.name) && !mayBeGiven)
        this.broken.push(`${owner} needs the ${noun} "${input.name}": ${printType(input.type)}.`);
    }
  }

  #value(value: unknown, typeName: string): void {
    const [old, type] = [this.before.find(typeName), this.after.type(typeName)];
    if (value == null || !old || type.kind === 'SCALAR') return;
    if (Array.isArray(value)) return value.forEach(item => this.#value(item, typeName));
    const isKnown = !(value instanceof Placeholder);
    if (type.kind === 'INPUT_OBJECT') {
      const values = new Map(isKnown ? Object.entries(value) : []);
      const [before, after] = [old, type].map(({ fields }) => [...fields.values()]);
      this.#inputs(typeName, 'field', values, before!, after!, isKnown && this.isExact);
    } else if (typeof value === 'string') {
      const member = type.definition.enumValues?.find(({ name }) => name === value);
      if (member) this.deprecated.push(...deprecationOf(`${typeName}.${value}`, member));
      else this.broken.push(`${typeName} has no value ${value}.`);
    }
  }
}

/** For `rawQuery`, which no schema has seen. */
function checkText(registry: Registry, text: string): Findings {
  const graphql = graphqlModule(registry.graphql);
  const schema = graphqlSchemaOf(registry);
  try {
    const document = graphql.parse(text);
    const messages = (rules?: Parameters<typeof graphql.validate>[2]): string[] =>
      graphql.validate(schema, document, rules).map(({ message }) => message);
    return { broken: messages(), deprecated: messages([graphql.NoDeprecatedCustomRule]) };
  } catch (error) {
    if (!(error instanceof graphql.GraphQLError)) throw error;
    return { broken: [error.message], deprecated: [] };
  }
}

function checkOperation(registry: Registry, { kind, source, isExact }: FoundOperation): Findings {
  if (typeof source === 'string') return checkText(registry, source);
  if (!registry.definition[`${kind}Type`])
    return { broken: [`The schema has no ${kind} type.`], deprecated: [] };
  const comparison = new Comparison(source.registry, registry, isExact);
  comparison.selection(registry.root(kind), source.tree);
  return comparison;
}

/** Checks operations against a schema. Each finding begins with the operation's name. */
export function checkOperations(
  definition: SchemaDefinition,
  operations: readonly FoundOperation[],
): Findings {
  const registry = new Registry(definition, {});
  const all = operations.map(one => [one.name, checkOperation(registry, one)] as const);
  const sentences = (kind: keyof Findings): string[] =>
    all.flatMap(([name, findings]) => [...new Set(findings[kind])].map(text => `${name}: ${text}`));
  return { broken: sentences('broken'), deprecated: sentences('deprecated') };
}
