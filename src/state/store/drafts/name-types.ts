// Checks the names that `draft.invalidate` and `draft.lists` take. Each is looked up by itself, since
// a union of every `Type.field` would be slow to make for a large schema.
import type { Api, IsUntyped, KeysOf } from '../../../graphql/selection/types/api-types';
import type { Checked, FieldNames, IsOpen, IsWide, NameOf, ObjectTypes } from './check-types';

/** `Name` if it is a valid `'Type.field'`, or else an error message as a string type. */
export type FieldName<Name extends string, A extends Api> = Unless<
  Name,
  NameProblem<Name, 'field', A>
>;

/** Like `FieldName`, but also accepts a `'Type'`. */
export type TypeOrFieldName<Name extends string, A extends Api> = Unless<
  Name,
  NameProblem<Name, 'type or field', A>
>;

/** `Name` if it is a property of `T` or a field of its type, or else an error message. */
export type MemberName<T, Name extends string, A extends Api> = Unless<
  Name,
  MemberProblem<T, Name, A>
>;

type Unless<Name, Problem> = Checked<Name, [Problem] extends [never] ? string : Problem, string>;

type NameProblem<Name extends string, Wanted, A extends Api> =
  IsUntyped<A> extends true
    ? never
    : Name extends unknown
      ? IsWide<Name> extends true
        ? never
        : Name extends `${infer N}.${infer Field}`
          ? N extends KeysOf<A['types']>
            ? Field extends FieldNames<N, A>
              ? never
              : `${N} has no field ${Field}`
            : NoType<N>
          : Name extends KeysOf<A['types']>
            ? Wanted extends 'field'
              ? `Name a field, as in ${Name}.field`
              : never
            : NoType<Name>
      : never;

type NoType<N extends string> = `The schema has no object, interface or union type ${N}`;

type MemberProblem<T, Name extends string, A extends Api> =
  IsUntyped<A> extends true
    ? never
    : IsOpen<T> extends true
      ? never
      : Name extends KeysOf<T>
        ? never
        : IsWide<Name> extends true
          ? never
          : FieldProblem<NameOf<T, A>, Name, A>;

// The result of a build function does not tell its type, so the field may be any type's.
type FieldProblem<N, Name extends string, A extends Api> = [N] extends [never]
  ? Name extends FieldNames<KeysOf<A['types']>, A>
    ? never
    : `The object has no property ${Name}, and no type has such a field`
  : Name extends FieldNames<N | ObjectTypes<N, A>, A>
    ? never
    : `${N & string} has no field or property ${Name}`;
