// The conversions that `scalars: 'common'` and `--scalar Name=Kind` choose from. Generated modules
// name them, so a kind is never renamed or dropped.
import type { Class, TypeDeclaration } from '../decorators/metadata';
import { BUILT_IN_SCALARS } from './built-in-scalars';
import { type Conversion, scalarClass } from './define-scalar';

/** Any value that JSON can hold, with a `bigint` for each integer past 2^53. */
export type ExactJSONValue =
  string | number | bigint | boolean | null | ExactJSONValue[] | { [key: string]: ExactJSONValue };

/** What each kind loads as, and what it accepts. */
export interface KindTypes {
  DateTime: Conversion<Date, Date | string>;
  DateTimeOrText: Conversion<Date, Date | string>;
  LocalDateTime: Conversion<Date, Date | string>;
  Date: Conversion<Date, Date | string>;
  DateOrText: Conversion<Date, Date | string>;
  UnixSeconds: Conversion<Date, Date>;
  UnixMilliseconds: Conversion<Date, Date>;
  BigInt: Conversion<bigint, bigint | number>;
  Long: Conversion<bigint, bigint | number>;
  Decimal: Conversion<string, string | number | bigint>;
  BareDecimal: Conversion<string, string | number | bigint>;
  Number: Conversion<number, number>;
  String: Conversion<string, string>;
  JSON: Conversion<ExactJSONValue, NonNullable<unknown>>;
  Unknown: Conversion<unknown, NonNullable<unknown>>;
}

export type ScalarKind = keyof KindTypes;

export type KindOptions = Pick<
  TypeDeclaration,
  'exactIntegers' | 'exactNumbers' | 'takesExactJson'
> & {
  load?(value: unknown): unknown;
  dump?(value: unknown): unknown;
};

export type Kinds = { readonly [Kind in ScalarKind]?: (name: string) => KindOptions };

/**
 * The kinds other than `String`, in groups. A slice has a group only if it uses one of its kinds.
 */
export interface Conversions {
  readonly times?: Kinds;
  readonly numbers?: Kinds;
}

/** Each kind that `conversions` has. */
export function kindsOf({ times, numbers }: Conversions): Kinds {
  return { ...times, ...numbers, String: () => BUILT_IN_SCALARS.get('String')! };
}

/** The class of what a kind loads as; none for those that may be anything. */
export function valueClassOf(kind: ScalarKind): Class | undefined {
  if (/Date|Unix/.test(kind)) return Date;
  if (/Decimal|String/.test(kind)) return String;
  if (/BigInt|Long/.test(kind)) return BigInt as unknown as Class;
  return kind === 'Number' ? Number : undefined;
}

/** The class that converts the scalar `name` as `kind`. */
export function classOfKind(name: string, kind: ScalarKind, kinds: Kinds): Class {
  return scalarClass(name, (): object => ({
    ...kinds[kind]?.(name),
    loadsAs: valueClassOf(kind) ?? 'json',
  }));
}
