import { UsageError } from '../../core/http/errors';
import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import { downloadsCode } from '../../platform';
import { acceptMembers } from '../decorators/interface-type';
import { type Class, declarationOf, namedClass, originOf } from '../decorators/metadata';
import { transformOf } from '../decorators/transforms';
import { bindClass, type ClassBinding } from './class-binding';
import { checkDefinition } from './damage';
import { SchemaError } from './errors';
import { readKeys, readScopes } from './identity-options';
import type {
  DirectiveDefinition,
  FieldDefinition,
  OperationKind,
  SchemaDefinition,
  TypeDefinition,
} from './introspection';
import { NamedType } from './named-type';
import {
  DEFAULT_MAX_DEPTH,
  DEFAULT_MAX_FIELDS,
  HIGHEST_MAX_DEPTH,
  SCHEMA_OPTIONS,
  type SchemaOptions,
  type Unselected,
} from './schema-options';
import { SLICE_ADVICE } from './slice-advice';
import { DEFAULTS_OPTIONS } from './subscription-defaults';
import { requiredScalar } from './type-ref';

const META_FIELDS: readonly FieldDefinition[] = [
  { name: '__typename', type: requiredScalar('String') },
  { name: '__schema', type: { kind: 'NON_NULL', ofType: { kind: 'OBJECT', name: '__Schema' } } },
  {
    name: '__type',
    type: { kind: 'OBJECT', name: '__Type' },
    args: [{ name: 'name', type: requiredScalar('String') }],
  },
];

/** What a generated module adds to its schema. */
export interface ModuleFacts {
  /**
   * The generated class of each type, which is used in place of one that the registry would make.
   */
  readonly classes: ReadonlyMap<string, Class>;
  /**
   * For each scalar or enum, the classes that the generated types say its values are instances of.
   */
  readonly promised: ReadonlyMap<string, readonly Class[]>;
  /** Only in a slice: the types that have every field which a class may use without naming it. */
  readonly whole?: readonly string[];
  /** Only in a slice: the keys that the whole schema implies, where the slice alone implies others. */
  readonly impliedKeys?: ReadonlyMap<string, readonly string[] | null>;
  /** The scopes that it was generated with. */
  readonly scopes?: readonly string[];
}

/** One schema's types, merged with the classes that were declared for it. */
export class Registry {
  /**
   * How many registries have been made. A store uses `serial` to recognize a hot-reloaded schema.
   */
  static count = 0;
  readonly serial = ++Registry.count;
  readonly definitions = new Map<string, TypeDefinition>();
  /** The class of each type that `types` gave one for. */
  readonly defaults = new Map<string, Class>();
  /** The class that was last bound under each type and class name. */
  readonly knownClasses = new Map<string, Class>();
  /** What the option `keys` gives each object type. */
  readonly keys: ReadonlyMap<string, readonly string[] | false>;
  readonly scopes: ReadonlySet<string>;
  readonly enumBase?: Class;
  readonly maxDepth: number;
  readonly maxFields: number;
  readonly unselected: Unselected;
  readonly url?: string;
  readonly subscriptions: SchemaOptions['subscriptions'];
  readonly graphql: unknown;
  readonly #types = new Map<string, NamedType>();
  readonly #madeClasses = new Map<string, Class>();
  readonly #bindings = new WeakMap<Class, ClassBinding>();

  constructor(
    readonly definition: SchemaDefinition,
    options: SchemaOptions,
    readonly generated?: ModuleFacts,
    // In a bundle these two are passed in, so that a slice can omit their code.
    /** Finds a property's `@Transform`. */
    readonly findTransform = downloadsCode ? undefined : transformOf,
    /** Throws for a damaged type. A generated module has none. */
    readonly checkType = downloadsCode ? undefined : checkDefinition,
  ) {
    const { types, maxDepth, maxFields, unselected, url, graphql, keys, scopes } = options ?? {};
    const classes = types ?? [];
    if (!Array.isArray(classes) || Array.isArray(options)) {
      throw new UsageError('Classes go in a list, as the option "types": { types: [Repo] }.');
    }
    warnOfUnknownOptions('A schema', options, SCHEMA_OPTIONS);
    warnOfUnknownOptions('subscriptions', options?.subscriptions, DEFAULTS_OPTIONS);
    this.maxDepth = Math.min(maxDepth ?? DEFAULT_MAX_DEPTH, HIGHEST_MAX_DEPTH);
    this.maxFields = maxFields ?? DEFAULT_MAX_FIELDS;
    if (!(this.maxDepth >= 1 && this.maxFields >= 1)) {
      throw new UsageError('"maxDepth" and "maxFields" must be numbers, 1 or more.');
    }
    this.unselected = unselected ?? 'throw';
    if (!['throw', 'undefined'].includes(this.unselected)) {
      throw new UsageError(`The option "unselected" is 'throw' or 'undefined'.`);
    }
    this.url = url;
    this.subscriptions = options?.subscriptions;
    this.graphql = graphql;
    // A server lists only the built-in scalars that it uses.
    for (const name of ['String', 'Int', 'Float', 'Boolean', 'ID']) {
      this.definitions.set(name, { kind: 'SCALAR', name });
    }
    for (const type of definition.types) this.definitions.set(type.name, type);

    const problems: string[] = [];
    this.keys = readKeys(this, keys, problems);
    this.scopes = new Set([...(generated?.scopes ?? []), ...readScopes(this, scopes, problems)]);
    const given = new Set(classes as Class[]);
    for (const cls of given) {
      const declaration = declarationOf(cls);
      if (!declaration) continue;
      const isBase = declaration.kind === 'ENUM_BASE';
      const other = isBase ? this.enumBase : this.defaults.get(declaration.name);
      if (other) {
        const role = isBase ? '@EnumBase' : `default class of ${declaration.name}`;
        problems.push(`${other.name} and ${cls.name} are both the ${role}. Keep one in "types".`);
      } else if (isBase) this.enumBase = cls;
      else this.defaults.set(declaration.name, cls);
    }
    this.#bindAll(given, problems);
  }

  get isSlice(): boolean {
    return !!this.generated?.whole;
  }

  /**
   * What to add to the message for a name that is not found. It is empty unless this is a slice, and
   * always in the production build.
   */
  get sliceAdvice(): string {
    return this.isSlice ? SLICE_ADVICE : '';
  }

  /** Whether this is a slice that lacks fields of `type` which a class may use without naming them. */
  isCut(type: NamedType): boolean {
    return this.generated?.whole?.includes(type.name) === false;
  }

  find(name: string): NamedType | undefined {
    let type = this.#types.get(name);
    const definition = !type && this.definitions.get(name);
    if (definition) {
      this.checkType?.(definition);
      this.#types.set(name, (type = new NamedType(definition)));
    }
    return type;
  }

  /** A type that the schema itself refers to. */
  type(name: string): NamedType {
    const type = this.find(name);
    if (!type) throw new SchemaError(`The schema refers to a type "${name}" that it lacks.`);
    return type;
  }

  root(kind: OperationKind): NamedType {
    const root = this.definition[`${kind}Type`];
    if (!root) throw new SchemaError(`The schema has no ${kind} type.`);
    return this.type(root.name);
  }

  /** A field of `parent`, GraphQL's own `__` fields included. */
  field(parent: NamedType, name: string): FieldDefinition | undefined {
    const own = parent.fields.get(name);
    if (own || (name !== '__typename' && parent.name !== this.definition.queryType?.name)) {
      return own;
    }
    return META_FIELDS.find(field => field.name === name);
  }

  directive(name: string): DirectiveDefinition | undefined {
    if (name !== 'include' && name !== 'skip') {
      return this.definition.directives?.find(directive => directive.name === name);
    }
    const args = [{ name: 'if', type: requiredScalar('Boolean') }];
    return { name, args, locations: ['FIELD', 'INLINE_FRAGMENT'] };
  }

  /** The type's default class, or else one that is made for it. */
  classOf(name: string): Class {
    let cls =
      this.defaults.get(name) ?? this.generated?.classes.get(name) ?? this.#madeClasses.get(name);
    if (!cls) {
      cls = namedClass(name);
      acceptMembers(cls);
      this.#madeClasses.set(name, cls);
    }
    return cls;
  }

  /** Whether `cls` is a generated class itself, which only names its type, and not a subclass. */
  isGenerated(cls: Class): boolean {
    return this.generated?.classes.get(declarationOf(cls)?.name ?? '') === cls;
  }

  /** The class merged with its type. A class that is not in `types` is checked on first use. */
  binding(given: Class): ClassBinding {
    const cls = originOf(given);
    if (!this.#bindings.has(cls)) this.#bindAll(new Set([cls]), []);
    return this.#bindings.get(cls)!;
  }

  /** Binds `pending` and every class it leads to, and reports all mismatches at once. */
  #bindAll(pending: Set<Class>, problems: string[]): void {
    const bound: ClassBinding[] = [];
    for (const given of pending) {
      const cls = originOf(given);
      const binding = this.#bindings.has(cls) ? undefined : bindClass(this, cls, problems);
      if (!binding) continue;
      bound.push(binding);
      for (const nested of binding.nested) pending.add(nested);
    }
    if (problems.length) throw new SchemaError(problems);
    for (const binding of bound) {
      this.#bindings.set(binding.cls, binding);
      this.knownClasses.set(`${binding.type.name} ${binding.cls.name}`, binding.cls);
    }
  }
}
