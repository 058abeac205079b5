// The compile-time checks of a property under `@Type.$field()`. Each mistake resolves to a message,
// which becomes the type of the decorator's second parameter, so that the compiler quotes it.
import type { Class } from '../../decorators/metadata';
import type { InstanceOf } from '../../values/leaf-types';
import type {
  Api,
  ArgsOf,
  FieldsOf,
  KeysOf,
  LeafValue,
  NameIn,
  NoKeys,
  Overlapping,
  Possible,
  RefOf,
  Wrapped,
} from './api-types';

/** Names the class, or classes, of a field. */
export type Thunk = () => Class<unknown> | readonly Class<unknown>[];

/**
 * What `$field` gives: a decorator, of either kind, for a property that can hold a field of the
 * type `N`. `Given` is the union of the arguments of `$field`.
 */
export interface CheckedFieldDecorator<N extends string, A extends Api, Given> {
  <Target, Context extends string | symbol | object>(
    target: Target,
    property: Unless<PropertyProblem<N, A, Given, Target, Context>, Context>,
    descriptor?: unknown,
  ): void;
}

type Unless<Problem, Otherwise> = [Problem] extends [never] ? Otherwise : NoInfer<Problem>;
type Or<First, Second> = [First] extends [never] ? Second : First;

type PropertyProblem<N extends string, A extends Api, Given, Target, Context> = Context extends {
  kind: 'field' | 'accessor';
  name: infer Key extends string;
  static: false;
  private: false;
  access: { get(object: never): infer Declared };
}
  ? FieldProblem<N, A, Given, Or<NameGiven<Given>, Key>, Declared>
  : [Context, Target extends Class<unknown> ? 'static' : 'own'] extends [string, 'own']
    ? FieldProblem<N, A, Given, Or<NameGiven<Given>, Context>, PropertyOf<Target, Context & string>>
    : '$field goes on an instance property whose name has no #';

// Unlike `keyof`, an index also reaches what is private or protected.
type PropertyOf<Target, Key extends string> = (Target & Record<string, unknown>)[Key];

type NameGiven<Given> = Given extends string
  ? Given
  : Given extends Thunk
    ? never
    : Given extends { name: infer Name }
      ? Name
      : never;
type ArgsGiven<Given> = Given extends { args: infer Args extends object } ? Args : never;
type ClassesGiven<Given> = Given extends () => infer Named
  ? Named extends readonly (infer C)[]
    ? C
    : Named
  : never;
type OptionProblem<Given> = Given extends string | Thunk
  ? never
  : `$field has no option ${Exclude<keyof Given, 'name' | 'args'> & string}. Arguments go in { args }`;

type FieldProblem<
  N extends string,
  A extends Api,
  Given,
  Name,
  Declared,
  Fields = FieldsOf<N, A>,
> = Name extends keyof Fields & string
  ? Or<
      Or<
        OptionProblem<Given>,
        `${N}.${Name} ${ArgumentProblem<Or<ArgsGiven<Given>, NoKeys>, Fields[Name]>}`
      >,
      `${N}.${Name} is ${Shown<RefOf<Fields[Name]>>}${TypeProblem<N, A, RefOf<Fields[Name]>, ClassesGiven<Given>, Declared>}`
    >
  : `${N} has no field ${Name & string}`;

type Shown<Ref> = Ref extends '__typename' ? 'String!' : Ref & string;

type ArgumentProblem<Args, Field, Wanted = ArgsOf<Field>> = Field extends string
  ? `has no argument ${keyof Args & string}`
  : Or<
      `has no argument ${Strays<Args, Wanted>}`,
      {
        [Key in keyof Wanted & string]: Key extends keyof Args
          ? [Args[Key]] extends [Wanted[Key]]
            ? never
            : `cannot take this value for the argument ${Key}`
          : NoKeys extends Pick<Wanted, Key>
            ? never
            : `needs the argument ${Key}, in { args }`;
      }[keyof Wanted & string]
    >;

/**
 * The paths in `Value` that `Wanted` lacks. The compiler does no excess property check on an
 * inferred type.
 */
type Strays<Value, Wanted, Input = InputObjectIn<Wanted>> = Value extends readonly (infer Item)[]
  ? Strays<Item, Wanted>
  : [Input] extends [never]
    ? never
    : Value extends Record<string, unknown>
      ? {
          [Key in keyof Value & string]: string extends KeysOf<Input>
            ? never
            : Key extends KeysOf<Input>
              ? `${Key}.${Strays<Value[Key], MemberOf<Input, Key>>}`
              : Key;
        }[keyof Value & string]
      : never;

// A type that also accepts any string is a scalar, such as JSON, and may have any keys.
type InputObjectIn<Wanted> = string extends Wanted
  ? never
  : Exclude<Extract<Wanted, object>, Iterable<unknown>>;
type MemberOf<T, Key> = T extends unknown ? T[Key & keyof T] : never;

type TypeProblem<
  N extends string,
  A extends Api,
  Ref,
  C,
  Declared,
  Name extends string = NameIn<Ref>,
> = Name extends '__typename'
  ? HoldingProblem<'String!', Possible<N, A>, Declared, ", which loads as the type's name">
  : Name extends KeysOf<A['types']>
    ? [C] extends [never]
      ? ', which needs a class: write $field(() => Class)'
      : Or<
          `, which is never of type ${Exclude<TypeNameOf<C>, Overlapping<Name, A>>}`,
          ObjectProblem<Ref, Objects<Name, A, C>, Uncovered<Name, A, C>, Declared>
        >
    : LeafProblem<Ref, LeafValue<Name, [C] extends [never] ? A : WithClasses<A, C>>, Declared>;

type WithClasses<A extends Api, C> = { [Key in keyof A]: Key extends 'classes' ? C[] : A[Key] };

type TypeNameOf<C> = C extends { typeName: infer Name extends string } ? Name : never;

type ObjectProblem<Ref, Value, Others, Declared> = Or<
  HoldingProblem<
    Ref,
    Value,
    Declared,
    ", and the property's type cannot hold the class that is named"
  >,
  [Others] extends [never]
    ? never
    : HoldingProblem<
        Ref,
        { __typename: Others },
        Declared,
        ', which may be of a type that has no class here: name one, or add | { __typename: string }'
      >
>;

/** The instances of the classes `C`, with a `__typename` if the field's type is abstract. */
type Objects<Name extends string, A extends Api, C> = C extends unknown
  ? PrototypeOf<C> &
      ([Name] extends [Possible<Name, A>]
        ? unknown
        : { __typename: Possible<Name, A> & Possible<Or<TypeNameOf<C>, Name>, A> })
  : never;

// The prototype of a generic class fits every instantiation of it.
type PrototypeOf<C> = C extends { prototype: infer Prototype }
  ? unknown extends Prototype
    ? InstanceOf<C>
    : Prototype
  : InstanceOf<C>;

/** The possible types that no class stands for. A class that names no type may stand for any. */
type Uncovered<Name extends string, A extends Api, C> = [C] extends [{ typeName: string }]
  ? Exclude<Possible<Name, A>, Possible<TypeNameOf<C>, A>>
  : never;

type LeafProblem<Ref, Value, Declared> = HoldingProblem<
  Ref,
  Value,
  Declared,
  unknown extends Value
    ? `, whose values are unknown: generate with --scalar ${NameIn<Ref>}=Kind, or declare it unknown. For a scalar class of your own, use the $field of Type<typeof scalars>`
    : `, which loads as ${InWords<Value>}`
>;

type InWords<Value> = [Value] extends [string]
  ? string extends Value
    ? 'a string'
    : 'any of its values'
  : [Value] extends [number]
    ? 'a number'
    : [Value] extends [boolean]
      ? 'a boolean'
      : [Value] extends [bigint]
        ? 'a bigint'
        : [Value] extends [Date]
          ? 'a Date'
          : [Value] extends [URL]
            ? 'a URL'
            : "something that the property's type cannot hold";

/** Why `Declared` cannot hold `Value` in the lists and nulls of `Ref`, from the outside in. */
type HoldingProblem<
  Ref,
  Value,
  Declared,
  Otherwise extends string,
  Subject extends string = 'which',
> = [Wrapped<Ref, Value>] extends [Declared]
  ? never
  : Ref extends `${infer Present}!`
    ? Present extends `[${infer Item}]`
      ? [ItemsOf<Declared>] extends [never]
        ? `, ${Subject} must be declared as a list`
        : Or<HoldingProblem<Item, Value, ItemsOf<Declared>, Otherwise, 'whose items'>, Otherwise>
      : [NonNullable<Declared>] extends [readonly unknown[]]
        ? unknown extends Value
          ? Otherwise
          : `, ${Subject} cannot be declared as a list`
        : Otherwise
    : Or<
        HoldingProblem<`${Ref & string}!`, Value, Declared, Otherwise, Subject>,
        `, ${Subject} may be null: add | null`
      >;

type ItemsOf<Declared> = Declared extends readonly (infer Item)[] ? Item : never;
