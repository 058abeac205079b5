import { downloadsCode, isProduction } from '../../platform';
import { transformOf } from '../decorators/transforms';
import { SchemaError } from '../registry/errors';
import { Registry } from '../registry/registry';
import { outsideSlice } from '../registry/slice-advice';
import type { Api } from '../selection/types/api-types';
import { ALL_PARTS } from './all-parts';
import { BaseSchema } from './base-schema';
import { CLASS_PARTS } from './class-parts';
import { type ModuleSource, openModule } from './open-module';
import type { Schema } from './schema';
import type { SchemaParts } from './schema-parts';

/**
 * `defineModule` for a slice. A bundle then holds only the `named` parts, and neither the table of
 * common scalars nor the readers of schemas.
 */
export function openSlice(
  source: ModuleSource,
  named: readonly object[],
): <A extends Api>(options?: object) => Schema<A> {
  // On a server, size does not matter. Include every part, for scripts and tests outside the
  // program.
  const parts: SchemaParts = downloadsCode
    ? Object.assign({}, ...named)
    : { ...ALL_PARTS, ...CLASS_PARTS };
  const common = new Map(source.common);
  return openModule(
    source,
    parts,
    type => common.get(type.name) ?? 'Unknown',
    (definition, options, facts) =>
      new BaseSchema(
        new Registry(definition, options, facts, parts.transform ?? missingTransform),
        parts,
      ) as unknown as Schema,
  );
}

/**
 * Used when a slice lacks the part `transform`. Production would silently ignore a `@Transform`, so
 * in development this throws for one.
 */
const missingTransform: typeof transformOf = (...args) => {
  if (!isProduction && transformOf(...args)) throw new SchemaError(outsideSlice('@Transform'));
  return undefined;
};
