import { UsageError } from '../../core/http/errors';
import { type Class, declarationOf } from '../decorators/metadata';
import type { SchemaDefinition, TypeDefinition } from '../registry/introspection';
import type { SchemaOptions } from '../registry/schema-options';
import { BUILT_IN_SCALARS } from '../values/built-in-scalars';
import { classOfKind, type Conversions, kindsOf, type ScalarKind } from '../values/scalar-kinds';

export function customScalars({ types }: SchemaDefinition): TypeDefinition[] {
  return types.filter(({ kind, name }) => kind === 'SCALAR' && !BUILT_IN_SCALARS.has(name));
}

/**
 * Returns `options` with a class added for each custom scalar that the user has none for. Its kind
 * comes from `settled`, which a generated module gives, or else from `scalars: 'common'`.
 */
export function withScalarClasses(
  definition: SchemaDefinition,
  options: SchemaOptions,
  conversions: Conversions,
  commonKind: (type: TypeDefinition) => ScalarKind,
  settled?: ReadonlyMap<string, ScalarKind>,
): SchemaOptions {
  const { scalars, types } = options ?? {};
  if (scalars != null && scalars !== 'common') {
    throw new UsageError(`The option "scalars" is 'common', or is left out.`);
  }
  if (!(scalars || settled?.size) || !Array.isArray(types ?? [])) return options;
  const own = new Set(types?.map(cls => declarationOf(cls)?.name));
  const kinds = kindsOf(conversions);
  const added = customScalars(definition).flatMap((type): Class[] => {
    const kind = settled?.get(type.name) ?? (scalars && commonKind(type));
    return kind && !own.has(type.name) ? [classOfKind(type.name, kind, kinds)] : [];
  });
  return { ...options, types: [...(types ?? []), ...added] };
}
