// The builder as the compiler sees it with generated types. `N` is the type that it selects from,
// `A` the API, `E` the entries so far, and `Last` the one that a `$directive` would go on.
//
// Every step of every query instantiates these: `npm run bench:types` shows what a change costs.
import type {
  Api,
  ArgsOf,
  FieldsOf,
  KeysOf,
  NameIn,
  NoKeys,
  RefOf,
  TypenameRow,
} from './api-types';
import type { RESULT } from './builder-types';
import type { FieldEntry } from './result-types';
import type { EntriesOf, SelectionOf } from './selection-types';
import type { FieldWord, Words } from './typed-words';

/** The builder of the type `N`: a property for every field, and the words that start with `$`. */
export type TypedBuilder<N extends string, A extends Api, E = never, Last = never> = Properties<
  N,
  A,
  E,
  Last,
  TableOf<N, A>,
  NamesOf<N, A>
>;

// One mapped type is far cheaper than an intersection, and keeps each field's TSDoc.
type Properties<N extends string, A extends Api, E, Last, Table, Keys extends keyof Table> = {
  readonly [Name in Keys]: Step<
    N,
    A,
    E | Last,
    Name,
    Name,
    Table[Name],
    KindOf<Table[Name], A>,
    E,
    Last
  >;
};

// Asking for one key is cheaper than listing them all.
type TableOf<N extends string, A extends Api> = A['types'][N]['fields'] extends { then: unknown }
  ? Omit<FieldsOf<N, A>, 'then'> & WordTable & { then: { step: 'then' } }
  : A['types'][N]['fields'] & WordTable;

// Like `KeysOf`, but if `N` is a union, it gives only the names that its members share.
type NamesOf<N extends string, A extends Api> = A extends unknown ? keyof TableOf<N, A> : never;

type WordRows = { [Name in keyof Words<never, never, never, never>]: WordRow };

// The compiler walks a mapped type for type parameters at each use, but never an interface.
interface WordTable extends WordRows, TypenameRow {
  readonly [RESULT]: { step: 'result' };
}

interface WordRow {
  step: 'word';
}

/** The kind of step for the row `F` of a table. */
type KindOf<F, A extends Api> = F extends string
  ? NameIn<F> extends KeysOf<A['types']>
    ? 'object'
    : 'leaf'
  : F extends { type: unknown; args: unknown }
    ? `${NameIn<F['type']> extends KeysOf<A['types']> ? 'object' : 'leaf'}With${NoKeys extends F['args'] ? 'Options' : 'Arguments'}`
    : F extends { step: 'word' | 'result' | 'then' }
      ? F['step']
      : never;

/**
 * The property `Name`, whose row is `F`, as the key `Key` after the entries `E`. Only the words need
 * `E` split into `Before` and `Last`. The commonest kinds come first.
 */
type Step<
  N extends string,
  A extends Api,
  E,
  Name,
  Key,
  F,
  Kind,
  Before = never,
  Last = never,
> = Kind extends 'leaf'
  ? TypedBuilder<N, A, E, FieldEntry<Key, F>>
  : Kind extends 'result'
    ? E[] extends never[]
      ? `Select at least one field of ${N}`
      : E
    : Kind extends 'object'
      ? NeedsSelection<N, Name, A, E, Key, F>
      : Kind extends 'objectWithOptions'
        ? NeedsSelectionTakesArguments<N, Name, A, E, Key, RefOf<F>, ArgsOf<F>>
        : Kind extends 'word'
          ? Words<N, A, Before, Last>[Name & keyof WordRows]
          : Kind extends 'objectWithArguments'
            ? NeedsArgumentsAndSelection<N, Name, A, E, Key, RefOf<F>, ArgsOf<F>>
            : Kind extends 'leafWithOptions'
              ? LeafWithOptions<TypedBuilder<N, A, E, FieldEntry<Key, RefOf<F>>>, ArgsOf<F>>
              : Kind extends 'leafWithArguments'
                ? NeedsArguments<
                    `${N}.${Name & string}`,
                    TypedBuilder<N, A, E, FieldEntry<Key, RefOf<F>>>,
                    ArgsOf<F>
                  >
                : NotThenable;

/** Makes a build function that returns it fail to compile, with `Sentence` in the error. */
interface Mistake<Sentence> {
  readonly [RESULT]: Sentence;
}

type NotThenable = Mistake<'A builder is never thenable: write $field("then")'>;

type LeafWithOptions<Next, Args> = Next & ((args?: Args) => Next);

interface NeedsArguments<Label extends string, Next, Args> {
  readonly [RESULT]: `${Label} needs arguments`;
  (args: Args): Next;
}

interface NeedsSelection<N extends string, Name, A extends Api, E, Key, Ref> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(selection: S): After<N, A, E, Key, Ref, S>;
}

interface NeedsArgumentsAndSelection<N extends string, Name, A extends Api, E, Key, Ref, Args> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(
    args: Args,
    selection: S,
  ): After<N, A, E, Key, Ref, S>;
}

// The signatures differ in length, so a mistake is reported against one, and not as "no overload".
interface NeedsSelectionTakesArguments<N extends string, Name, A extends Api, E, Key, Ref, Args> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(selection: S): After<N, A, E, Key, Ref, S>;
  <const S extends SelectionOf<NameIn<Ref>, A>>(
    args: Args,
    selection: S,
  ): After<N, A, E, Key, Ref, S>;
}

// NoInfer keeps the compiler from searching a whole builder for an inference of `S`.
type After<N extends string, A extends Api, E, Key, Ref, S> = NoInfer<
  TypedBuilder<N, A, E, FieldEntry<Key, Ref, EntriesOf<S, NameIn<Ref>, A>>>
>;

/** What follows `$as`: the next field goes under the key `Alias`. */
export type Aliased<
  N extends string,
  A extends Api,
  E,
  Alias,
> = Mistake<'$as must be followed by a field'> &
  FieldWord<N, A, E, Alias> & {
    readonly [Name in keyof FieldsOf<N, A>]: Name extends 'then'
      ? NotThenable
      : Step<N, A, E, Name, Alias, FieldsOf<N, A>[Name], KindOf<FieldsOf<N, A>[Name], A>>;
  };
