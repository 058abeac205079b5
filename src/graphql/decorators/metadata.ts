import { UsageError } from '../../core/http/errors';
import { isEarlyDescriptor, whenDefined } from './early-proposal';
import { reflection } from './reflection';

/** Any class, abstract or not, whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** What an enum's `load` and `dump` are told about the enum they convert. */
export interface EnumInfo {
  readonly name: string;
  /** The names of its values, in the schema's order. */
  readonly values: readonly string[];
}

/** One rule that a property's value breaks. */
export interface BrokenRule {
  readonly property: string;
  readonly rule: string;
  readonly message: string;
}

export type Converter = (value: unknown, info: EnumInfo) => unknown;

export interface TypeDeclaration {
  readonly kind:
    'OBJECT' | 'INTERFACE' | 'UNION' | 'INPUT_OBJECT' | 'SCALAR' | 'ENUM' | 'ENUM_BASE';
  readonly name: string;
  /** False when `name` is the class's own, which a minifier may have changed. */
  readonly named: boolean;
  readonly load?: Converter;
  readonly dump?: Converter;
  readonly exactIntegers?: boolean;
  /** With `'load'`, numbers are exact only when loading: text from `dump` is sent as a string. */
  readonly exactNumbers?: boolean | 'load';
  /** Whether `load` gets every number as it was read, exact ones too. */
  readonly takesExactJson?: boolean;
  /** Whether `load` and `dump` come from different classes, and so may not be inverses. */
  readonly isMixed?: boolean;
  /** For a scalar of a known kind, the class of its values. */
  readonly loadsAs?: Class | 'json';
  readonly key?: string | readonly string[] | false;
  readonly finder?: string;
  readonly brokenRules?: (instance: object) => BrokenRule[];
}

export interface FieldDeclaration {
  readonly property: string;
  readonly name: string;
  readonly args?: Readonly<Record<string, unknown>>;
  readonly classes?: () => Class<unknown> | readonly Class<unknown>[];
  /** `design:type`, where the compiler emitted it. */
  readonly designType?: unknown;
  /** The type whose `$field` declared the property, and that the compiler checked it against. */
  readonly owner?: string;
  /**
   * Whether the arguments may depend on the class's parameters. If so, only the names in `args`
   * count.
   */
  readonly hasParameters?: boolean;
}

/** What a class was given by `$select`. */
export interface ClassSelection<Tree = unknown> {
  readonly tree: Tree;
  /** The top-level fields by key, as `@Field` would have declared them. */
  readonly fields: ReadonlyMap<string, FieldDeclaration>;
  /** Every class that the selection names, at any depth. */
  readonly classes: readonly Class[];
  /** Those of `classes` that apply to the object itself, and not to one of its fields. */
  readonly used: readonly Class[];
  /** For a class with parameters, builds the selection from their values. It replaces `tree`. */
  readonly treeFor?: (values?: object) => Tree;
  /** For a class that `$with` made, the values that it was given. */
  readonly values?: object;
}

/** A class decorator under both `experimentalDecorators` and the standard. */
export type TypeDecorator = (target: Class<unknown>, context?: ClassDecoratorContext) => void;

const { defineMetadata, getMetadata, getOwnMetadata } = reflection;

const TYPE = 'snugql:type';
const FIELDS = 'snugql:fields';
const SELECTION = 'snugql:selection';

// Without this symbol tsc hands standard decorators no `context.metadata`.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** Makes the decorator that records `declaration` on a class, and then calls `prepare`. */
export function declareType(
  declaration: Omit<TypeDeclaration, 'name' | 'named'> & { name?: string },
  prepare?: (cls: Class<unknown>) => void,
): TypeDecorator {
  const record: TypeDecorator = (target, context) => {
    const { name } = declaration;
    if (typeof target !== 'function' || typeof (name ?? '') !== 'string') {
      throw new UsageError('A type decorator goes on a class, with brackets: @ObjectType().');
    }
    const own = {
      ...inheriting(declaration, declarationOf(Object.getPrototypeOf(target))),
      name: name ?? context?.name ?? target.name,
      named: !!name,
    };
    defineMetadata(TYPE, own, target);
    prepare?.(target);
  };
  return (target, context) =>
    isEarlyDescriptor(target) && target.kind === 'class'
      ? whenDefined(target, record)
      : record(target, context);
}

/**
 * A scalar or enum subclass inherits the `load`, `dump` and exactness options that it does not set.
 */
function inheriting(
  own: Partial<TypeDeclaration>,
  parent?: TypeDeclaration,
): Partial<TypeDeclaration> {
  if (!parent || parent.kind !== own.kind || !/^(SCALAR|ENUM)$/.test(parent.kind)) return own;
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  const isMixed = own.dump ? !own.load : !!own.load || parent.isMixed;
  return { ...parent, ...Object.fromEntries(given), isMixed };
}

/** `holder` is the class, or under standard decorators its `context.metadata`. */
export function recordField(holder: object, field: FieldDeclaration): void {
  defineMetadata(FIELDS, [...ownFields(holder), field], holder);
}

/** Gives a class, and its subclasses, the selection that `read` makes. */
export function recordSelection(cls: Class, read: () => ClassSelection): void {
  defineMetadata(SELECTION, read, cls);
}

/** The selection from `$select`, if the class or one of its ancestors was made by that. */
export function selectedBy<Tree>(cls: Class): ClassSelection<Tree> | undefined {
  return getMetadata(SELECTION, cls)?.();
}

/** For each class that `$with` has made, the class that it was called on. */
export const origins = /* @__PURE__ */ new WeakMap<Class, Class>();

/**
 * The class that objects are loaded as where `cls` selects them: `Preview` for
 * `Preview.$with(values)`.
 */
export function originOf(cls: Class): Class {
  return origins.get(cls) ?? cls;
}

/** The class's own declaration, or the nearest one it inherits. */
export function declarationOf(cls: unknown): TypeDeclaration | undefined {
  return typeof cls === 'function' ? getMetadata(TYPE, cls) : undefined;
}

/** The class's fields by property, parents' first; a subclass's declaration replaces theirs. */
export function fieldsOf(cls: object): Map<string, FieldDeclaration> {
  const parent: unknown = Object.getPrototypeOf(cls);
  const fields = typeof parent === 'function' ? fieldsOf(parent) : new Map();
  const standard = Object.hasOwn(cls, METADATA) && (cls as Record<symbol, object>)[METADATA];
  for (const field of [...ownFields(cls), ...(standard ? ownFields(standard) : [])]) {
    fields.set(field.property, field);
  }
  return fields;
}

/** The classes that a field's thunk names; none without a thunk. */
export function classesOf(field: FieldDeclaration): Class[] {
  return field.classes ? ([field.classes()].flat(9) as Class[]) : [];
}

/** Whether `cls` is `parent` or descends from it. */
export function extendsClass(cls: Class, parent: Class): boolean {
  return cls === parent || Object.prototype.isPrototypeOf.call(parent, cls);
}

/** An empty class with this name. */
export function namedClass(name: string): Class {
  return Object.defineProperty(class {}, 'name', { value: name });
}

function ownFields(holder: object): FieldDeclaration[] {
  return getOwnMetadata(FIELDS, holder) ?? [];
}
