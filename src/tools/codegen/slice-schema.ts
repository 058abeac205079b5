// Cuts a schema down to what a program names, and what the library may add to its operations.
import { fieldsIn } from '../../graphql/paging/paging-argument';
import { pagingFields } from '../../graphql/paging/paging-fields';
import { isImplied } from '../../graphql/registry/class-binding';
import { idField, impliedKey, isNode, type Key } from '../../graphql/registry/implied-keys';
import type {
  FieldDefinition,
  InputDefinition,
  Member,
  SchemaDefinition,
  TypeDefinition,
} from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { Registry } from '../../graphql/registry/registry';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Mentions } from './mentions';

export interface Slice {
  readonly definition: SchemaDefinition;
  /** The types whose classes the program can refer to. */
  readonly named: ReadonlySet<string>;
  /** The types that keep every field which a class may select by default. */
  readonly whole: readonly string[];
  /** The key that the whole schema implies for a type, where the slice alone would imply another. */
  readonly keys: readonly (readonly [name: string, key: Key | null])[];
}

const RELAY_FIELDS = 'pageInfo hasNextPage hasPreviousPage startCursor endCursor cursor node';
const RELAY_ARGUMENTS = ['first', 'after', 'last', 'before'];
const FINDERS = ['node', 'nodes'];
const IN_OPERATIONS = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;

export function sliceSchema(registry: Registry, mentions: Mentions): Slice {
  return new Slicer(registry, mentions).slice();
}

class Slicer {
  /** The arguments of each field of each type that is kept. */
  readonly #kept = new Map<NamedType, Map<string, readonly InputDefinition[]>>();
  /**
   * The types whose fields the program can select. The others only arrive in an interface or union.
   */
  readonly #open = new Set<NamedType>();
  /** The interfaces and unions that a kept field gives, any of whose members may arrive. */
  readonly #arriving = new Set<NamedType>();
  readonly #whole = new Set<NamedType>();
  readonly #query?: NamedType;
  readonly #keys: readonly string[];
  readonly #fieldNames: ReadonlySet<string>;

  constructor(
    readonly registry: Registry,
    readonly mentions: Mentions,
  ) {
    this.#query = registry.definition.queryType ? registry.root('query') : undefined;
    // As with PostGraphile's `nodeId`, the argument of `node` is called after the key.
    const byNode = this.#query?.fields.get('node')?.args ?? [];
    this.#keys = ['id', ...byNode.map(arg => arg.name)];
    this.#fieldNames = new Set([...mentions.words, ...this.#keys, ...RELAY_FIELDS.split(' ')]);
  }

  slice(): Slice {
    const { registry } = this;
    const { words, bare } = this.mentions;
    const { queryType, mutationType, subscriptionType } = registry.definition;
    const all = [...registry.definitions.keys()].sort().map(name => registry.type(name));
    for (const type of all) if (bare.has(type.name) && type.fields.size) this.#whole.add(type);
    // Every scalar is kept, since a ready-made class may convert one that the program never names.
    for (const type of all) if (words.has(type.name) || type.kind === 'SCALAR') this.#enter(type);
    for (const root of [queryType, mutationType, subscriptionType]) {
      if (root) this.#enter(registry.type(root.name));
    }
    if (this.#query) this.#keepNamed(this.#query, FINDERS);
    const meta = (words.has('__schema') || words.has('__type')) && registry.find('__Schema');
    if (meta) for (const type of all) if (type.name.startsWith('__')) this.#enter(type);
    const directives = (registry.definition.directives ?? []).filter(
      ({ name, locations }) => words.has(name) && locations?.some(at => IN_OPERATIONS.test(at)),
    );
    for (const arg of directives.flatMap(({ args }) => args ?? [])) this.#reach(arg);
    this.#fillMembers();

    const types = all.filter(type => this.#kept.has(type));
    const definitions = types.map(type => this.#definitionOf(type));
    const definition = {
      queryType,
      mutationType,
      subscriptionType,
      types: definitions,
      directives,
    };
    const sliced = new Registry(definition, {});
    const keys = types
      .filter(type => type.kind === 'OBJECT')
      .map(type => [type.name, impliedKey(registry, type) ?? null] as const)
      .filter(([name, key]) => key?.join() !== impliedKey(sliced, sliced.type(name))?.join());
    return {
      definition,
      keys,
      // An operation's key tells modules apart by the class of their query type.
      named: new Set(
        types.filter(type => words.has(type.name) || type === this.#query).map(type => type.name),
      ),
      whole: [...this.#whole].map(type => type.name),
    };
  }

  #fieldsOf(type: NamedType): Map<string, readonly InputDefinition[]> {
    if (!this.#kept.has(type)) this.#kept.set(type, new Map());
    return this.#kept.get(type)!;
  }

  #enter(type: NamedType): void {
    this.#open.add(type);
    this.#fieldsOf(type);
  }

  #reach({ type: ref }: InputDefinition, mayArrive = true): void {
    const type = this.registry.type(nameOf(ref));
    this.#enter(type);
    if (type.isAbstract && mayArrive) this.#arriving.add(type);
  }

  /**
   * Whether `field` is `node` or `nodes`, and is kept only for finding the classes that the program
   * names. The hundreds of other types that it could give are then left out.
   */
  #isUnusedFinder(owner: NamedType, { name, args, type }: FieldDefinition): boolean {
    const { words } = this.mentions;
    const needed = [name, ...(args ?? []).filter(isRequired).map(arg => arg.name)];
    return (
      owner === this.#query &&
      FINDERS.includes(name) &&
      !needed.every(word => words.has(word)) &&
      !words.has(nameOf(type)) &&
      !words.has('EntityManager')
    );
  }

  /**
   * Repeats until nothing is added, since a kept field may lead to an interface whose fields must
   * then be kept on types that were seen before.
   */
  #fillMembers(): void {
    const size = (): number =>
      [...this.#kept.values()].reduce((sum, fields) => sum + fields.size + 1, this.#open.size);
    for (let before = -1; before !== (before = size());) {
      for (const type of this.#open) {
        for (const field of type.fields.values()) {
          if (this.#isWanted(type, field)) this.#keep(type, field);
        }
      }
      for (const name of [...this.#arriving].flatMap(type => [...type.possible])) {
        this.#keepNamed(this.registry.type(name), this.#keys);
      }
      for (const type of this.#open) this.#keepFinders(type);
      for (const [type, fields] of this.#kept) {
        if (type.kind === 'OBJECT') this.#keepNamed(type, this.#keyFieldsOf(type));
        for (const name of type.isAbstract ? type.possible : []) {
          const member = this.registry.type(name);
          if (this.#kept.has(member)) this.#keepNamed(member, fields.keys());
        }
      }
    }
  }

  /**
   * Keeps all the root fields among which a repository chooses its type's finder, or none of them.
   * From only some, it could choose one that it would not from the whole schema.
   */
  #keepFinders(type: NamedType): void {
    const { words } = this.mentions;
    const query = this.#query;
    if (!query || type.isLeaf || !words.has(type.name) || isNode(this.registry, type)) return;
    const finders = [...query.fields.values()].filter(
      field =>
        nullable(field.type).name === type.name &&
        field.args?.some(arg => type.fields.has(arg.name)) &&
        field.args.every(arg => !isRequired(arg) || type.fields.has(arg.name)),
    );
    const kept = this.#fieldsOf(query);
    if (words.has('defineRepository') || finders.some(({ name }) => kept.has(name)))
      for (const field of finders) this.#keep(query, field);
  }

  #keyFieldsOf(type: NamedType): string[] {
    return [idField(this.registry, type) ?? [], impliedKey(this.registry, type) ?? []].flat();
  }

  #isWanted(type: NamedType, field: FieldDefinition): boolean {
    const isWhole = this.#whole.has(type);
    if (type.kind === 'INPUT_OBJECT') {
      return (
        isWhole ||
        isRequired(field) ||
        this.mentions.words.has(field.name) ||
        (RELAY_ARGUMENTS.includes(field.name) && isRelayInput(type)) ||
        this.registry.scopes.has(field.name)
      );
    }
    return this.#fieldNames.has(field.name) || (isWhole && isImplied(this.registry, field));
  }

  #keepNamed(type: NamedType, names: Iterable<string>): void {
    this.#fieldsOf(type);
    for (const name of names) {
      if (type.fields.has(name)) this.#keep(type, type.fields.get(name)!);
    }
  }

  #keep(owner: NamedType, field: FieldDefinition): void {
    const fields = this.#fieldsOf(owner);
    if (fields.has(field.name)) return;
    const args = this.#argumentsOf(owner, field);
    fields.set(field.name, args);
    this.#reach(field, !this.#isUnusedFinder(owner, field));
    for (const arg of args) this.#reach(arg);
    if (!args.length) return;
    const type = this.registry.type(nameOf(field.type));
    for (const [outer, inner] of pagingFields(this.registry, type, this.#withInner(args))) {
      const holder = type.fields.get(outer!)!;
      this.#keep(type, holder);
      if (inner) this.#keepNamed(this.registry.type(nameOf(holder.type)), [inner]);
    }
  }

  /**
   * `args`, and those of their input fields that the program names with a dot, as in
   * `'options.skip'`.
   */
  #withInner(args: readonly InputDefinition[]): InputDefinition[] {
    const all = new Set(args);
    for (const input of all) {
      for (const inner of fieldsIn(this.registry, input))
        if (this.mentions.dotted.has(`${input.name}.${inner.name}`)) all.add(inner);
    }
    return [...all];
  }

  #argumentsOf(owner: NamedType, { name, args }: FieldDefinition): InputDefinition[] {
    const all = args ?? [];
    const isAtRoot = owner === this.#query;
    const isWanted = (arg: InputDefinition): boolean =>
      isRequired(arg) ||
      this.mentions.words.has(arg.name) ||
      RELAY_ARGUMENTS.includes(arg.name) ||
      this.registry.scopes.has(arg.name) ||
      (isAtRoot && (FINDERS.includes(name) || this.#keys.includes(arg.name)));
    const kept = new Set(all.filter(isWanted));
    // Enough arguments are kept for the manager to tell whether a field takes any, and whether a
    // finder takes exactly one.
    const least = isAtRoot && !all.some(isRequired) ? 2 : 1;
    const isScalar = (arg: InputDefinition): boolean =>
      this.registry.type(nameOf(arg.type)).kind === 'SCALAR';
    for (const arg of [...all.filter(isScalar), ...all]) if (kept.size < least) kept.add(arg);
    return all.filter(arg => kept.has(arg));
  }

  #definitionOf(type: NamedType): TypeDefinition {
    const { definition } = type;
    const kept = this.#kept.get(type)!;
    const fields = [...type.fields.values()]
      .filter(field => kept.has(field.name))
      .map(field => ({ ...withoutReason(field), args: kept.get(field.name)!.map(withoutReason) }));
    const isKept = ({ name }: { name?: string | null }): boolean =>
      this.#kept.has(this.registry.type(name!));
    return {
      ...definition,
      [type.kind === 'INPUT_OBJECT' ? 'inputFields' : 'fields']: fields,
      // All values are kept, since an argument's value may come from data and not from the source.
      enumValues: definition.enumValues?.map(withoutReason),
      interfaces: definition.interfaces?.filter(isKept),
      possibleTypes: definition.possibleTypes?.filter(isKept),
    };
  }
}

function isRelayInput({ fields }: NamedType): boolean {
  return (
    (fields.has('first') && fields.has('after')) || (fields.has('last') && fields.has('before'))
  );
}

function withoutReason<M extends Member>(member: M): M {
  return { ...member, deprecationReason: null };
}
