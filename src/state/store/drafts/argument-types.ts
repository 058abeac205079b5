// Derives the type of the JSON arguments that `draft.lists` passes to its callback from the types
// that the builder takes for the same field.
import type { Api, IsUntyped, KeysOf, NoKeys } from '../../../graphql/selection/types/api-types';
import type { Untyped } from '../../../graphql/values/untyped';
import type { FieldNames } from './check-types';

/** The arguments of the field `Name`, a `'Type.field'`, as they are sent. */
export type JsonArguments<Name extends string, A extends Api> =
  IsUntyped<A> extends true
    ? Untyped
    : Name extends `${infer N extends KeysOf<A['types']> & string}.${infer Field}`
      ? Field extends FieldNames<N, A>
        ? A['types'][N]['fields'][Field] extends { args: infer Args }
          ? JsonObject<Args>
          : NoKeys
        : Untyped
      : Untyped;

type JsonObject<Input> = Input extends unknown
  ? { readonly [Key in keyof Input]: Json<Input[Key]> }
  : never;

type Json<Input> = Extract<Input, null | undefined> | JsonValue<Exclude<Input, null | undefined>>;

// A scalar that takes anything may be sent as anything. One item, or a set, is sent as a list.
type JsonValue<Input, List = Extract<Input, readonly unknown[]>> = string | symbol extends Input
  ? Untyped
  : [List] extends [never]
    ? JsonItem<Input>
    : [List] extends [readonly (infer Item)[]]
      ? readonly Json<Item>[]
      : never;

// An ID, a decimal and a date are text. A big integer or a Unix time may not be.
type JsonItem<Input> = string extends Input
  ? string
  : [Extract<Input, bigint | Date>] extends [never]
    ? Input extends { readonly __typename: unknown }
      ? never
      : Input extends object
        ? JsonObject<Input>
        : Input
    : Untyped;
