// The types of scalars and enums, as the classes in `types` decide them. Wherever these assume
// something that the compiler cannot see, `sources/module-promises.ts` checks it at run time.
import type { Class } from '../decorators/metadata';
import type { Carried, Conversion, CONVERTS } from './define-scalar';
import type { KindTypes } from './scalar-kinds';

/** The instances of a class, whatever its constructor takes. */
export type InstanceOf<C> = C extends Class<infer Instance> ? Instance : never;

/** The classes in a `types` list. */
export type ClassesIn<Types> = Types extends readonly (infer C)[] ? C : never;

/** The scalars that a class extending `URL` stands for when it names none. */
export type URLName = 'URI' | 'URL' | 'Uri' | 'Url';

/** How the leaf `Name` is loaded and given. `Values` are an enum's; a scalar has none, but may have a `Kind`. */
export type LeafOf<Types, Name, Values, Kind = never> = Choose<
  ClassesIn<Types>,
  Name,
  Values,
  Kind
>;

type Choose<C, Name, Values, Kind> = [Extract<C, { typeName: Name }>] extends [never]
  ? [Values] extends [never]
    ? ScalarDefault<Name, Kind, Extract<InstanceOf<Exclude<C, { typeName: string }>>, URL>>
    : EnumDefault<Extract<Exclude<C, { typeName: string }>, EnumBase>, Values>
  : Declared<Extract<C, { typeName: Name }>>;

type Declared<C> = C extends { readonly [CONVERTS]: Carried<infer Loaded, infer Input> }
  ? Conversion<Loaded, Input>
  : Conversion<InstanceOf<C>, InstanceOf<C>>;

type ScalarDefault<Name, Kind, Link> = Name extends 'ID'
  ? Conversion<string, string | number | bigint>
  : Name extends ([Link] extends [never] ? never : URLName)
    ? Conversion<Link, Link>
    : KindTypes[[Kind] extends [never]
        ? Name extends 'DateTime'
          ? Name
          : 'Unknown'
        : Kind & keyof KindTypes];

interface EnumBase<Loaded = unknown, Input = never> {
  load: (value: never, info: never) => Loaded;
  dump: (value: Input, info: never) => unknown;
}

type EnumDefault<Base, Values> = [Base] extends [never]
  ? Conversion<Values, Values>
  : Base extends EnumBase<infer Loaded, infer Input>
    ? Conversion<Loaded, Input>
    : never;
