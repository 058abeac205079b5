// The builder as the compiler sees it when there are no generated types.
import type { Class } from '../decorators/metadata';
import type { Selection } from './select';
import type { Arguments } from './tree';

/** A part of a result that no class or generated type describes. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would need a cast on every read
export type Untyped = any;

declare const RESULT: unique symbol;

/** Whatever a build function returns. */
export interface Built<Result = unknown> {
  readonly [RESULT]: Result;
}

/** A build function, a class, a list of classes or a finished selection. */
export type Selectable = ((_: Builder) => Built) | Class | readonly Class[] | Selection;

/** The builder: a property for every field, and the words that start with `$`. */
export type Builder = Built<Untyped> & Words & ObjectMembers & { readonly [field: string]: Field };

type ObjectMembers = {
  readonly [Name in keyof CallableFunction | keyof typeof Object.prototype as Name & string]: Field;
};

type Field = Builder & {
  (selection: Selectable): Builder;
  (args?: Arguments, selection?: Selectable): Builder;
};

interface Words {
  $as(alias: string): Builder;
  $field(name: string, selection: Selectable): Builder;
  $field(name: string, args?: Arguments, selection?: Selectable): Builder;
  $on(type: string | Class, selection?: Selectable): Builder;
  $use(selection: Selectable): Builder;
  $include(flag: boolean, selection: Selectable): Builder;
  $skip(flag: boolean, selection: Selectable): Builder;
  $defer(selection: Selectable): Builder;
  $directive(name: string, args?: Arguments): Builder;
}
