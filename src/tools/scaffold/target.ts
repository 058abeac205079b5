import { UsageError } from '../../core/http/errors';
import { isImplied } from '../../graphql/registry/class-binding';
import { idField, isRoot } from '../../graphql/registry/implied-keys';
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import { describeKind, type NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { nameOf } from '../../graphql/registry/type-ref';
import { LocalNames } from './local-names';
import { endingsOf, fold, plural } from './names';

/** The deepest wrapping of an entity: a connection and its edge. */
const MAX_WRAPPERS = 2;

/** The object type that is being scaffolded. Its objects are called *entities*. */
export class Target {
  readonly type: NamedType;
  readonly names: LocalNames;
  /** The fields that its class selects. */
  readonly fields: readonly FieldDefinition[];
  /** The names that the schema's root fields may use for the type. */
  readonly nouns: readonly string[];

  /** @throws UsageError if the schema has no object type of that name. */
  constructor(
    readonly registry: Registry,
    name: string,
  ) {
    this.type = objectType(registry, name);
    this.names = new LocalNames(name);
    this.fields = [...this.type.fields.values()].filter(field => isImplied(registry, field));
    this.nouns = [name, ...this.#otherNouns()];
  }

  /** The field `name`, if the class has it as a property of the same name. */
  property(name: string): FieldDefinition | undefined {
    return needsOtherName(name) ? undefined : this.fields.find(field => field.name === name);
  }

  /** The type of a field or an input, without its lists and non-nulls. */
  typeOf({ type }: InputDefinition | FieldDefinition): NamedType {
    return this.registry.type(nameOf(type));
  }

  rootFields(kind: 'query' | 'mutation'): FieldDefinition[] {
    const { registry } = this;
    return registry.definition[`${kind}Type`] ? [...registry.root(kind).fields.values()] : [];
  }

  /** Whether a name has one of the forms that `forms` gives for a noun. */
  isNamed(name: string, forms: (noun: string) => string[]): boolean {
    return this.nouns.flatMap(forms).map(fold).includes(fold(name));
  }

  #otherNouns(): string[] {
    const { name } = this.type;
    // Graphene and graphql-ruby leave such endings on a type's name.
    const bare = name.replace(/(?<=.)(Type|Node)$/, '');
    // GitLab's `runner(id: CiRunnerID!): CiRunner` shows that a "runner" is a `CiRunner`.
    const short = this.rootFields('query').filter(
      field =>
        nameOf(field.type) === name &&
        endingsOf(name).includes(fold(field.name)) &&
        field.args?.some(arg => arg.name === 'id' && nameOf(arg.type) === `${name}ID`),
    );
    // The shortened name must be in use for this type: `deleteContent` may not delete a
    // `ContentType`.
    const isBareUsed = [...this.rootFields('query'), ...this.rootFields('mutation')].some(field => {
      const folded = fold(field.name);
      const isBare = [bare, plural(bare)].some(noun => folded.includes(fold(noun)));
      return isBare && !folded.includes(fold(name)) && this.#gives(field, MAX_WRAPPERS);
    });
    const others = [...(isBareUsed ? [bare] : []), ...short.map(field => field.name)];
    const typeNames = new Set([...this.registry.definitions.keys()].map(fold));
    return others.filter(noun => !typeNames.has(fold(noun)));
  }

  /** Whether a field gives entities: itself, or in a payload or a connection. */
  #gives(field: FieldDefinition, wrappers: number): boolean {
    const { registry } = this;
    const type = this.typeOf(field);
    if (type === this.type) return true;
    if (!wrappers || type.kind !== 'OBJECT' || isRoot(registry, type) || idField(registry, type))
      return false;
    return [...type.fields.values()].some(inner => this.#gives(inner, wrappers - 1));
  }
}

/** A class cannot have a property `constructor`, and one such as `toString` would break its users. */
export function needsOtherName(fieldName: string): boolean {
  return fieldName in Object.prototype;
}

function objectType(registry: Registry, name: string): NamedType {
  const { definitions } = registry;
  if (!definitions.has(name)) {
    const objects = [...definitions.values()].filter(type => type.kind === 'OBJECT');
    const hint = didYouMean(
      name,
      objects.map(type => type.name),
    );
    throw new UsageError(`--type: the schema has no type "${name}".${hint}`);
  }
  const type = registry.type(name);
  if (type.kind === 'OBJECT') return type;
  const members = [...type.possible].sort().slice(0, 5).join(', ');
  throw new UsageError(
    `--type: ${name} is ${describeKind(type.kind)}, and a repository needs an object type.${members && ` Name one of its types, such as ${members}.`}`,
  );
}
