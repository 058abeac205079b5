// The compile-time check of a row that is given to a draft. `draft-values.ts` does the same at run
// time.
// - A snapshot of any selection is accepted, since the store knows its object.
// - An object literal needs every field that the list selects. A `const` type parameter makes all
//   of a literal's properties readonly, which tells it from a snapshot.
// - A literal that may refer to an object in the store needs only its key.
//
// `Given` is the argument's type, `Row` the type of the list's rows, and `N` their GraphQL type, or
// `never` if that is unknown.
import type {
  Api,
  IsUntyped,
  KeysOf,
  KindOfScalar,
} from '../../../graphql/selection/types/api-types';
import type { OfApi } from '../../../graphql/selection/types/static-types';
import type { LeafOf } from '../../../graphql/values/leaf-types';
import type {
  Checked,
  FieldNames,
  IsOpen,
  IsUnion,
  NameOf,
  ObjectTypes,
  Same,
  TypeOfField,
} from './check-types';
import type { Rows, RowsAt } from './path-types';

/** How much a literal must have: every field that the list shows, or only a key. */
type Extent = 'whole' | 'key';

/** The type that the argument `Given` must have to be a row of the list at `Path`. */
export type ListRow<
  Holder,
  Path extends string,
  Given,
  Needs extends Extent,
  A extends Api,
> = Checked<Given, ForRows<RowsAt<Holder, Path, A>, Given, Needs, A>, object>;

type ForRows<Found, Given, Needs, A extends Api> =
  Found extends Rows<infer Row, infer N> ? ForObject<Given, Row, N, Needs, A> : object;

type ForObject<Given, Row, N, Needs, A extends Api> =
  IsOpen<Row> extends true
    ? object
    : IsOpen<Given> extends true
      ? object
      : Given extends unknown
        ? IsLiteral<Given, Row, N, A> extends true
          ? ForLiteral<Given, Row, N, Needs, A>
          : ForSnapshot<NameOf<Given, A>, NameOf<Row, A>, A>
        : never;

// An instance of a class has no implicit index signature.
type IsLiteral<Given, Row, N, A extends Api> =
  Given extends Record<string, unknown>
    ? Same<{ [Key in keyof Given]: 0 }, { readonly [Key in keyof Given]: 0 }> extends true
      ? true
      : [keyof Given & (KeysOf<Row> | KnownFields<NameOf<Row, A, N>, A>)] extends [never]
        ? true
        : false
    : false;

type KnownFields<N, A extends Api> = [N] extends [never]
  ? string
  : FieldNames<N | ObjectTypes<N, A>, A> | '__typename';

// The type that the path led to is not used here, since an alias may have another field's name.
type ForSnapshot<GivenName, RowName, A extends Api> = [GivenName] extends [never]
  ? object
  : [RowName] extends [never]
    ? object
    : [ObjectTypes<GivenName, A> & ObjectTypes<RowName, A>] extends [never]
      ? `An object of type ${RowName & string} is needed here, not ${GivenName & string}`
      : object;

type ForLiteral<Given, Row, N, Needs, A extends Api> =
  IsAbstract<Row, N, A> extends false
    ? Literal<Given, Row, NameOf<Row, A, N>, Needs, A>
    : [Variant<Given, Row>] extends [never]
      ? { __typename: Row['__typename' & keyof Row] }
      : string extends Given['__typename' & keyof Given]
        ? object
        : ForVariant<Given, Variant<Given, Row>, Needs, A>;

type IsAbstract<Row, N, A extends Api> = [Row] extends [{ __typename: string }]
  ? [N] extends [never]
    ? IsUnion<Row['__typename']>
    : [N] extends [ObjectTypes<N, A>]
      ? false
      : true
  : false;

type Variant<Given, Row> = Given extends { __typename: infer Name }
  ? Row extends { __typename: infer Own }
    ? [Name & Own] extends [never]
      ? never
      : Row
    : never
  : never;

type ForVariant<Given, Row, Needs, A extends Api> = Row extends unknown
  ? Literal<Given, Row, NameOf<Row, A>, Needs, A>
  : never;

type Literal<
  Given,
  Row,
  N,
  Needs,
  A extends Api,
  Needed extends PropertyKey = [Needs, MayBeKnown<Given, N, A>] extends ['whole', false]
    ? Exclude<SelectedKeys<Row, N, A>, UncertainKeys<Given>>
    : never,
  Allowed extends PropertyKey = keyof Row | (keyof Given & KnownFields<N, A>),
> = [Needed | keyof Given] extends [never]
  ? 'A snapshot is needed here, or an object with the key'
  : [Exclude<keyof Given, Allowed | symbol>] extends [never]
    ? Flat<
        { [Key in Needed]: ForProperty<Given, Row, N, Key, A> } & {
          [Key in Exclude<keyof Given, Needed>]?: ForProperty<Given, Row, N, Key, A> | undefined;
        }
      >
    : `${N & string} has no field or property ${Exclude<keyof Given, Allowed> & string}`;

/**
 * Whether a literal may refer to an object that the store has.
 * - With one field it may, since any field can be declared as a key.
 * - With several, it may if the key has a wide type such as `string`, as `issue.id` does. A narrow
 *   type, like that of `'new'` or `crypto.randomUUID()`, means a made-up key, and so a new row.
 */
type MayBeKnown<
  Given,
  N,
  A extends Api,
  Keys extends keyof Given = Exclude<keyof Given, '__typename'>,
  Ids = ('id' | '_id') & (keyof Given | FieldNames<N, A>),
> = [Keys] extends [never]
  ? false
  : IsUnion<Keys> extends false
    ? [Extract<Given[Keys], string | number | bigint>] extends [never]
      ? unknown extends Given[Keys]
        ? true
        : false
      : true
    : true extends IsFromElsewhere<Given, [Ids] extends [never] ? Keys : Keys & Ids>
      ? true
      : false;

type IsFromElsewhere<Given, Key extends keyof Given> = Key extends unknown
  ? IsWideValue<Given[Key]>
  : never;

// A branded type is an intersection with an object.
type IsWideValue<Value> = Value extends unknown
  ? string extends Value
    ? true
    : number extends Value
      ? true
      : bigint extends Value
        ? true
        : [Value, Value] extends [string | number, object]
          ? true
          : false
  : never;

/** The keys of a literal whose values may or may not be `undefined`. */
type UncertainKeys<Given> = {
  [Key in keyof Given]-?: undefined extends Given[Key]
    ? [Given[Key]] extends [undefined]
      ? never
      : Key
    : never;
}[keyof Given];

// The condition makes an error show the properties, in place of this alias.
type Flat<T> = T extends unknown ? { [Key in keyof T]: T[Key] } : never;

/**
 * The properties of `Row` that are certainly selected fields. The rest are left out:
 * - all properties of a class that extends a generated one, since that declares every field;
 * - a class's properties that are not field names, since an alias looks like any other property;
 * - readonly properties, which may be getters.
 */
type SelectedKeys<Row, N, A extends Api> =
  Row extends OfApi<unknown>
    ? never
    : Exclude<
        {
          [Key in keyof Row]-?: Same<Pick<Row, Key>, Readonly<Pick<Row, Key>>> extends true
            ? never
            : Record<never, never> extends Pick<Row, Key>
              ? never
              : Key;
        }[keyof Row] &
          (HasOnlyFields<Row> extends true ? string : FieldNames<N, A>),
        '__typename'
      >;

// The members of a type's class in `types` come as an intersection.
type HasOnlyFields<Row> = Row extends Record<string, unknown> ? Same<Row, Flat<Row>> : false;

type ForProperty<Given, Row, N, Key, A extends Api> = Key extends keyof Row
  ? | ForValue<ValueAt<Given, Key>, Row[Key], TypeOfField<N, Key, A>, A>
    | Undecided<ValueAt<Given, Key>, Key>
  : Key extends '__typename'
    ? ([N] extends [never] ? string : ObjectTypes<N, A>) | Undecided<ValueAt<Given, Key>, Key>
    : unknown;

type ValueAt<Given, Key> = Key extends keyof Given ? Given[Key] : never;

/**
 * What `Given` allows but the actual value may not be, such as null. It is accepted here, and
 * checked at run time.
 */
type Undecided<Given, Key> = unknown extends Given
  ? unknown
  : [Key, string] extends ['__typename', Given]
    ? string
    : [NonNullable<Given>] extends [never]
      ? never
      : Extract<Given, null>;

type ForValue<Given, Value, N, A extends Api> = unknown extends Value
  ? unknown
  : [Given] extends [never]
    ? Value
    : [N] extends [never]
      ? ForUnknownType<Given, Value, A>
      : N extends KeysOf<A['types']>
        ? ForObjects<Given, Value, N, A>
        : ForLeaves<Value, N, A> | WideEnum<Given, N, A>;

/** A plain `string` may well hold one of an enum's values, which is checked at run time. */
type WideEnum<Given, N, A extends Api> =
  N extends KeysOf<A['enums']>
    ? Given extends readonly (infer Item)[]
      ? readonly WideEnum<Item, N, A>[]
      : string extends Given
        ? string
        : never
    : never;

type ForUnknownType<Given, Value, A extends Api> = [
  Exclude<Extract<Innermost<Value>, object>, Date | URL>,
] extends [never]
  ? ForLeaves<Value, never, A>
  : ForObjects<Given, Value, never, A>;

// JSON nests without end.
type Innermost<Value> =
  IsOpen<Value> extends true
    ? never
    : Value extends readonly (infer Item)[]
      ? Innermost<Item>
      : Value;

type ForObjects<Given, Value, N, A extends Api, Present = NonNullable<Value>> =
  IsUntyped<Given> extends true
    ? unknown
    : | Extract<Value, null | undefined>
      | ([Present] extends [readonly (infer Item)[]]
          ? Given extends readonly unknown[]
            ? { readonly [At in keyof Given]: ForObjects<Given[At], Item, N, A> }
            : Present
          : [Extract<Given, object>] extends [never]
            ? Present
            : ForObject<Extract<Given, object>, Present, N, 'whole', A>);

/** A scalar may also be written as it is in an argument: an ID as a number, say, or a date as text. */
type ForLeaves<Value, N, A extends Api> =
  IsOpen<Value> extends true
    ? unknown
    : Value extends readonly (infer Item)[]
      ? readonly ForLeaves<Item, N, A>[]
      : Value extends null | undefined
        ? Value
        : Value | InputOf<Value, N, A>;

type InputOf<Value, N, A extends Api> = [N] extends [never]
  ? Value extends Date
    ? string
    : Value extends bigint
      ? number
      : string extends Value
        ? number | bigint
        : never
  : N extends 'String' | 'Int' | 'Float' | 'Boolean'
    ? never
    : N extends KeysOf<A['enums']>
      ? Value extends string
        ? never
        : A['enums'][N]
      : LeafOf<[], N, never, KindOfScalar<N, A>>['input'];
