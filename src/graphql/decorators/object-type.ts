import { declareType, type TypeDecorator } from './metadata';

/** Options of {@link ObjectType}, which tell an `EntityManager` how to find an instance. */
export interface ObjectTypeOptions {
  /** The field that identifies an object. Defaults to `id`. */
  readonly key?: string;
  /** The root query field that takes the key and gives the object. Defaults to Relay's `node`. */
  readonly finder?: string;
}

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
  return declareType({ ...options, kind: 'OBJECT', name });
}
