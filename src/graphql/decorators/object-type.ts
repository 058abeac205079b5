import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { declareType, type TypeDecorator } from './metadata';

/**
 * Options of {@link ObjectType}, which tell an `EntityManager` and a `Store` how to identify and
 * find objects.
 */
export interface ObjectTypeOptions {
  /**
   * The field that identifies an object, several that do so together, or `false` for a type with no
   * identity. Defaults to the field that Relay's `node` takes, or else `id`.
   */
  readonly key?: string | readonly string[] | false;
  /** The root query field that takes the key and gives the object. Defaults to Relay's `node`. */
  readonly finder?: string;
}

const OPTION_NAMES: OptionNames<ObjectTypeOptions> = { key: true, finder: true };

/**
 * Declares a class for an object type. The name defaults to the class's.
 *
 * @example
 * ```ts
 * @ObjectType('Repository')
 * class Repo { @Field() name!: string }
 * ```
 */
export function ObjectType(name?: string, options?: ObjectTypeOptions): TypeDecorator {
  warnOfUnknownOptions('@ObjectType', options, OPTION_NAMES);
  return declareType({ ...options, kind: 'OBJECT', name });
}
