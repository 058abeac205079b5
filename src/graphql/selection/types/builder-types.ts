// The builder's type when there are no generated types. Fields come from an index signature, so the
// compiler does not know their names. A class can therefore type a field only if the key is written
// as a string, as in `$field('owner', User)`, or if that field is the only one selected.
import type { Class } from '../../decorators/metadata';
import type { InstanceOf } from '../../values/leaf-types';
import type { Untyped } from '../../values/untyped';
import type { Selection } from '../selection';
import type { Arguments } from '../tree';

/** A key that exists only at compile time, and carries what a builder has selected. */
export declare const RESULT: unique symbol;
declare const FIRST: unique symbol;
declare const ONLY: unique symbol;

/** Whatever a build function returns. */
export interface Built<Result = unknown> {
  readonly [RESULT]: Result;
}

/** A build function, a class, a list of classes or a finished selection. */
export type Selectable =
  // Under noUncheckedIndexedAccess, `_.name` may be undefined.
  ((_: FirstBuilder) => Built | undefined) | Class | readonly (Class | Selection)[] | Selection;

/**
 * The builder: a property for every field, and the words that start with `$`. `Known` is the part
 * of the result that classes have typed so far.
 */
export type Builder<Known = Untyped> = Words<Known> & Fields<Known>;

/** The builder that a build function is given, on which nothing is selected yet. */
export type FirstBuilder = Builder & { readonly [FIRST]?: true };

/**
 * The result type of the selection `S`: its class, an object with the keys that classes give types
 * to, or else `Untyped`.
 */
export type LooseResult<S> = S extends (_: never) => { readonly [ONLY]: infer Value }
  ? unknown extends Value
    ? Untyped
    : Record<string, Value>
  : KnownOf<S> extends infer Known
    ? unknown extends Known
      ? Untyped
      : S extends Class | readonly unknown[]
        ? Known
        : Known & Record<string, Untyped>
    : never;

/** One `T` or a list of them: only the schema knows which a field is, and whether it may be null. */
export type OneOrMany<T> = T & OneOrMany<T>[];

type KnownOf<S> = unknown extends S
  ? unknown
  : S extends Class
    ? InstanceOf<S>
    : S extends readonly Class[]
      ? InstanceOf<S[number]> & { __typename: string }
      : S extends (_: never) => Built<infer Known> | undefined
        ? unknown extends Known
          ? unknown
          : Telling<Known>
        : unknown;

type ValueOf<S> =
  unknown extends KnownOf<S>
    ? unknown
    : OneOrMany<
        S extends Class | readonly unknown[] ? KnownOf<S> : KnownOf<S> & Record<string, Untyped>
      >;

/** `Known & More`, where either may be `unknown` or `any`, and is then ignored. */
type Joined<Known, More> = unknown extends More
  ? Known
  : unknown extends Known
    ? More
    : Known & More;

type WithField<Known, Key extends string, S> = Builder<
  string extends Key
    ? Known
    : Joined<Known, { [K in Key]: unknown extends ValueOf<S> ? Untyped : ValueOf<S> }>
>;

/** `Known`, or `unknown` if no class gives a type to any of its keys. */
type Telling<Known> = {
  [Key in keyof Known]-?: unknown extends Known[Key] ? never : Key;
}[keyof Known] extends never
  ? unknown
  : Known;

type WithOptional<Known, S> = Builder<
  unknown extends KnownOf<S> ? Known : Joined<Known, Partial<KnownOf<S>>>
>;

type AfterCall<Known, Receiver, S> = unknown extends S
  ? Builder<Known>
  : [typeof FIRST, S] extends [keyof Receiver, Class | readonly Class[]]
    ? Builder<Known> & { readonly [ONLY]: ValueOf<S> }
    : Builder<Known>;

/** Names that the compiler would otherwise find on any function, before the index signature. */
type Inherited = (keyof CallableFunction | keyof typeof Object.prototype) & string;

// `in out` spares the compiler a structural comparison, and makes every builder assignable to
// `Builder`.
interface Fields<in out Known> extends Readonly<Record<Inherited, Field<Known>>> {
  readonly [field: string]: Field<Known>;
}

type Field<Known> = Builder<Known> & Call<Known>;

interface Call<in out Known> {
  <Receiver, const S extends Selectable>(
    this: Receiver,
    selection: S,
  ): AfterCall<Known, Receiver, S>;
  <Receiver, const S extends Selectable>(
    this: Receiver,
    args: Arguments | undefined,
    selection: S | undefined,
  ): AfterCall<Known, Receiver, S>;
  (args?: Arguments): Builder<Known>;
}

type Aliased<Known, Key extends string> = AliasedWords<Known, Key> &
  Readonly<Record<Inherited, AliasedField<Known, Key>>> & {
    readonly [field: string]: AliasedField<Known, Key>;
  };

type AliasedField<Known, Key extends string> = Builder<Known> & {
  <const S extends Selectable>(selection: S): WithField<Known, Key, S>;
  <const S extends Selectable>(
    args: Arguments | undefined,
    selection: S | undefined,
  ): WithField<Known, Key, S>;
  (args?: Arguments): Builder<Known>;
};

interface AliasedWords<Known, Key extends string> extends Built<Known> {
  $field<const S extends Selectable>(name: string, selection: S): WithField<Known, Key, S>;
  $field<const S extends Selectable>(
    name: string,
    args: Arguments | undefined,
    selection: S | undefined,
  ): WithField<Known, Key, S>;
  $field(name: string, args?: Arguments): Builder<Known>;
}

interface Words<in out Known> extends Built<Known> {
  /** Gives the next field another key in the result. */
  $as<Key extends string>(alias: Key): Aliased<Known, Key>;
  /** Selects a field by its name. */
  $field<Key extends string, const S extends Selectable>(
    name: Key,
    selection: S,
  ): WithField<Known, Key, S>;
  $field<Key extends string, const S extends Selectable>(
    name: Key,
    args: Arguments | undefined,
    selection: S | undefined,
  ): WithField<Known, Key, S>;
  $field(name: string, args?: Arguments): Builder<Known>;
  /** Selects fields on the objects of one type. */
  $on(type: string | Class, selection?: Selectable): Builder<Known>;
  /** Adds a fragment, a class or another build function. */
  $use<const S extends Selectable>(selection: S): Builder<Joined<Known, KnownOf<S>>>;
  /** Selects only if `flag` is true. */
  $include<const S extends Selectable>(flag: boolean, selection: S): WithOptional<Known, S>;
  /** Selects only if `flag` is false. */
  $skip<const S extends Selectable>(flag: boolean, selection: S): WithOptional<Known, S>;
  /** Lets the server send the fields later. */
  $defer<const S extends Selectable>(selection: S): WithOptional<Known, S>;
  /** Puts a directive on the field or fragment before it, or else on the operation. */
  $directive(name: string, args?: Arguments): Builder<Known>;
}
