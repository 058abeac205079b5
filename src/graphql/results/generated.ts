import { lineOf } from '../../core/query/transformer-records';
import type { checkedField } from '../decorators/checked-field';
import type { FieldDecorator } from '../decorators/field';
import { hasMember } from '../decorators/interface-type';
import { type Class, declarationOf } from '../decorators/metadata';
import { SchemaError } from '../registry/errors';
import { outsideSlice } from '../registry/slice-advice';
import type { classWithValues } from '../selection/class-parameters';
import { selectingClass } from '../selection/selecting-class';
import type { AllFields, Api } from '../selection/types/api-types';
import type { ClassStatics, OfApi } from '../selection/types/static-types';
import type { InstanceOf, LeafOf } from '../values/leaf-types';

/** The code of a generated class's rarer methods. A slice has only those that its program names. */
interface ClassParts {
  readonly $field?: typeof checkedField;
  readonly $with?: typeof classWithValues;
}

export const partsOfClass = /* @__PURE__ */ new WeakMap<object, ClassParts>();

/**
 * The base of every generated class, and the types that a generated module is written in. Only
 * `snugql generate` has a use for it.
 */
export abstract class Generated<Tag = unknown> {
  /**
   * An interface that is unique to the type. Results have it too, so that `instanceof` narrows
   * them.
   */
  declare protected readonly $tag: Tag;

  // The wide union lets the predicate be a bare tag, which is what narrows an `else` branch.
  static [Symbol.hasInstance]<C, Value>(
    this: C,
    value: Value | NonNullable<unknown> | null | undefined,
  ): value is Narrowed<C, Value>;
  static [Symbol.hasInstance](this: Class, value: unknown): boolean {
    return hasMember.call(this, value);
  }

  /** @internal Typed by `Statics`, which the classes of scalars lack. */
  static $select(this: Class, build: unknown): Class {
    nameOfType(this);
    return selectingClass(this, build);
  }

  /** @internal Typed by `SelectingClass`. */
  static $with(this: Class, values: unknown): Class {
    return partOf(this, '$with')(this, values);
  }

  /** @internal */
  static $field(this: Class, ...given: unknown[]): FieldDecorator {
    const owner = nameOfType(this);
    return partOf(this, '$field')(owner, given);
  }
}

function partOf<Name extends keyof ClassParts>(
  cls: Class,
  name: Name,
): NonNullable<ClassParts[Name]> {
  const [parts] = lineOf(cls).flatMap(owner => partsOfClass.get(owner as Class) ?? []);
  const part = parts?.[name];
  if (!part) throw new SchemaError(outsideSlice(name));
  return part;
}

/** A sliced module declares only the classes that its program names. */
function nameOfType(cls: Class & { typeName?: string }): string {
  const declaration = declarationOf(cls);
  if (!declaration) throw new SchemaError(outsideSlice(cls.typeName!));
  return declaration.name;
}

/** `instanceof` narrows a result without adding fields to it, and any other value to the class. */
type Narrowed<C, Value> = [Exclude<Extract<Value, { __typename: string }>, Generated>] extends [
  never,
]
  ? InstanceOf<C>
  : InstanceOf<C> extends Generated<infer Tag>
    ? Tag
    : never;

// eslint-disable-next-line @typescript-eslint/no-namespace -- one name for a module to import
export declare namespace Generated {
  /** What a generated class inherits on its static side. */
  type Statics = Pick<typeof Generated, typeof Symbol.hasInstance> & ClassStatics;

  /** The fields of a generated class. */
  type Fields<N extends string, A extends Api> = AllFields<N, A> & OfApi<A>;

  /**
   * The input type of a scalar of a `Kind`, or of an enum with the values `Values`. The condition
   * is always true. It keeps the compiler from telling input types apart by their `Types` alone.
   */
  type Input<Types, Name, Values = never, Kind = never> =
    Required<Types> extends unknown ? LeafOf<Types, Name, Values, Kind>['input'] : never;

  /** A list as an input. A single item is accepted too. */
  type List<Item> = readonly Item[] | ReadonlySet<Item> | NonNullable<Item>;

  /**
   * An `@InputType` instance, accepted by its `__typename` because it may rename or convert fields.
   */
  interface Instance<Name> {
    readonly __typename: Name;
  }

  /** Exactly one of the fields. */
  type OneOf<Fields> = {
    [One in keyof Fields]: Pick<Fields, One> & {
      [Other in Exclude<keyof Fields, One>]?: undefined;
    };
  }[keyof Fields];
}
