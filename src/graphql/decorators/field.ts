import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { isEarlyDescriptor, whenDefined } from './early-proposal';
import { type Class, type FieldDeclaration, recordField } from './metadata';
import { installPolyfill } from './polyfill';
import { designTypeOf } from './reflection';

installPolyfill();

/** Options of {@link Field}. */
export interface FieldOptions {
  /** The field's name in the schema, when the property has another. */
  readonly name?: string;
  /** Arguments sent whenever the class is used as a selection. */
  readonly args?: Readonly<Record<string, unknown>>;
}

const OPTION_NAMES: OptionNames<FieldOptions> = { name: true, args: true };

/** A property decorator under both `experimentalDecorators` and the standard. */
export type FieldDecorator = (
  target: object | undefined,
  property: string | symbol | ClassFieldDecoratorContext | ClassAccessorDecoratorContext,
) => void;

/**
 * Ties a property to a field of the class's type. For an object field, pass a function that returns
 * the class, or classes, to load it as. The schema already says whether it is a list or may be
 * null.
 *
 * @example
 * ```ts
 * @Field() name!: string;
 * @Field({ name: 'stargazerCount' }) stars!: number;
 * @Field(() => Language) primaryLanguage!: Language | null;
 * ```
 */
export function Field(options?: FieldOptions): FieldDecorator;
/** Ties a property to an object field, which is loaded as one of the classes that `type` gives. */
export function Field(
  type: () => Class<unknown> | readonly Class<unknown>[],
  options?: FieldOptions,
): FieldDecorator;
export function Field(
  first?: FieldOptions | (() => Class<unknown> | readonly Class<unknown>[]),
  second?: FieldOptions,
): FieldDecorator {
  return typeof first === 'function' ? fieldDecorator(second, first) : fieldDecorator(first);
}

/** The decorator that records a property, under any kind of decorators. */
export function fieldDecorator(
  options?: FieldOptions,
  classes?: FieldDeclaration['classes'],
  owner?: string,
): FieldDecorator {
  warnOfUnknownOptions('@Field', options, OPTION_NAMES);
  const declare = (property: unknown, hidden: boolean): FieldDeclaration => {
    if (hidden || typeof property !== 'string') {
      throw new UsageError(`@Field() needs a public instance property, not ${String(property)}.`);
    }
    return { property, name: options?.name ?? property, args: options?.args, classes, owner };
  };
  return (target, context) => {
    if (typeof context === 'object') {
      const field = declare(context.name, context.static || context.private);
      return recordField(context.metadata!, field);
    }
    if (!context && isEarlyDescriptor(target)) {
      const field = declare(target.key, target.placement === 'static');
      return whenDefined(target, cls => recordField(cls, field));
    }
    recordField(target!.constructor, {
      ...declare(context, typeof target === 'function'),
      designType: designTypeOf(target!, context),
    });
  };
}
