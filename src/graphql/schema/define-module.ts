import type { SchemaOptions } from '../registry/schema-options';
import type { Api } from '../selection/types/api-types';
import type { CheckedTypes } from '../sources/module-types';
import { commonKind } from '../values/common-scalars';
import { ALL_PARTS } from './all-parts';
import { CLASS_PARTS } from './class-parts';
import { type ModuleSource, openModule } from './open-module';
import { Schema } from './schema';

/** The options of a generated `createSchema`. */
export interface ModuleOptions<Types, A extends Api> extends Omit<SchemaOptions, 'types'> {
  /** Your classes. Each replaces the generated class of its type, and result types follow. */
  readonly types?: Types & NoInfer<CheckedTypes<Types, A>>;
}

/**
 * Declares a generated module's classes, and gives the function that makes its schema. Only
 * `snugql generate` has a use for it.
 */
export function defineModule(source: ModuleSource): <A extends Api>(options?: object) => Schema<A> {
  return openModule(source, { ...ALL_PARTS, ...CLASS_PARTS }, commonKind, Schema.generated);
}
