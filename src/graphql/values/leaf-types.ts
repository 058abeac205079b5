// The types of scalars and enums, as the classes in `types` decide them. Wherever these assume
// something that the compiler cannot see, `sources/module-promises.ts` checks it at run time.
import type { Class } from '../decorators/metadata';
import type { CONVERTS } from './scalars';

/** The instances of a class, whatever its constructor takes. */
export type InstanceOf<C> = C extends Class<infer Instance> ? Instance : never;

/** The classes in a `types` list. */
export type ClassesIn<Types> = Types extends readonly (infer C)[] ? C : never;

/** The scalars that a class extending `URL` stands for when it names none. */
export type URLName = 'URI' | 'URL' | 'Uri' | 'Url';

interface Conversion<Loaded = unknown, Input = unknown> {
  loaded: Loaded;
  input: Input;
}

/** How the leaf `Name` is loaded and given. `Values` are an enum's; a scalar has none. */
export type LeafOf<Types, Name, Values> = Choose<ClassesIn<Types>, Name, Values>;

type Choose<C, Name, Values> = [Extract<C, { typeName: Name }>] extends [never]
  ? [Values] extends [never]
    ? ScalarDefault<Name, Extract<InstanceOf<Exclude<C, { typeName: string }>>, URL>>
    : EnumDefault<Extract<Exclude<C, { typeName: string }>, EnumBase>, Values>
  : Declared<Extract<C, { typeName: Name }>>;

type Declared<C> = C extends { readonly [CONVERTS]: infer Carried extends Conversion }
  ? Carried
  : Conversion<InstanceOf<C>, InstanceOf<C>>;

type ScalarDefault<Name, Link> = Name extends 'ID'
  ? Conversion<string, string | number | bigint>
  : Name extends 'DateTime'
    ? Conversion<Date, Date>
    : Name extends ([Link] extends [never] ? never : URLName)
      ? Conversion<Link, Link>
      : Conversion<unknown, NonNullable<unknown>>;

interface EnumBase<Loaded = unknown, Input = never> {
  load: (value: never, info: never) => Loaded;
  dump: (value: Input, info: never) => unknown;
}

type EnumDefault<Base, Values> = [Base] extends [never]
  ? Conversion<Values, Values>
  : Base extends EnumBase<infer Loaded, infer Input>
    ? Conversion<Loaded, Input>
    : never;
