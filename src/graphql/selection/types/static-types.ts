// The statics of a generated class. They find its API through its instances, since that is where
// a module of any format has put it.
import type { FieldOptions } from '../../decorators/field';
import type { InstanceOf } from '../../values/leaf-types';
import type { Api, FieldsOf } from './api-types';
import type { Made, Unused } from './class-types';
import type { CheckedFieldDecorator, Thunk } from './field-types';
import type { OwnMembers } from './result-types';
import type { ClassSelectionOf, EntriesOf, ParametersOf } from './selection-types';

/** The base of a generated class's instances. It exists only at compile time. */
export declare class OfApi<A> {
  protected readonly $api: Unused<A>;
}

type ApiOfClass<C> = InstanceOf<C> extends OfApi<infer A extends Api> ? A : never;

interface Named {
  readonly typeName: string;
}

type FieldOfClass<C extends Named> = keyof FieldsOf<C['typeName'], ApiOfClass<C>> & string;

/** The statics of the class of an object, interface or union type. */
export interface ClassStatics {
  /**
   * Makes a class that selects these fields, and whose instances have exactly their types. If the
   * function has a second parameter, that declares the class's parameters, and `$with` gives their
   * values.
   *
   * @example
   * ```ts
   * class Card extends Repository.$select(_ => _.name.createdAt.owner(_ => _.login)) {
   *   get year() { return this.createdAt.getFullYear() }
   * }
   * ```
   */
  $select<C extends Named, const S extends ClassSelectionOf<C['typeName'], ApiOfClass<C>>>(
    this: C,
    selection: S,
  ): Made<
    C['typeName'],
    ApiOfClass<C>,
    EntriesOf<S, C['typeName'], ApiOfClass<C>>,
    OwnMembers<InstanceOf<C>, FieldOfClass<C>>,
    ParametersOf<S>
  >;

  /**
   * Like `@Field`, but checked: it does not compile unless the property's type can hold the field.
   * It takes the field's name, a function that returns its class, and options. Each is optional.
   *
   * @example
   * ```ts
   * @Repository.$field() description!: string | null;
   * @Repository.$field('stargazerCount') stars!: number;
   * @Repository.$field(() => Labels, { args: { first: 5 } }) labels!: Labels | null;
   * ```
   */
  $field<
    C extends Named,
    // Any string is allowed, so that a wrong name gets a readable error, while an editor still
    // suggests the right ones.
    const First extends FieldOfClass<C> | (string & {}) | Thunk | FieldOptions = never,
    const Second extends Thunk | FieldOptions = never,
    const Third extends FieldOptions = never,
  >(
    this: C,
    name?: First,
    type?: Second,
    options?: Third,
  ): CheckedFieldDecorator<C['typeName'], ApiOfClass<C>, First | Second | Third>;
}
