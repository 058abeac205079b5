import { declarationOf } from '../decorators/metadata';
import type { TypeRef } from './introspection';
import type { Registry } from './registry';
import { nameOf, nullable } from './type-ref';

const BUILT_INS = new Map<string, unknown>([
  ['String', String],
  ['ID', String],
  ['Int', Number],
  ['Float', Number],
  ['Boolean', Boolean],
]);

/**
 * Compares the type that a compiler recorded for a property with the field's. If no value of the
 * field can have the declared type, it returns that type's name, for an error message.
 */
export function contradictsSchema(
  registry: Registry,
  declared: unknown,
  ref: TypeRef,
): string | undefined {
  // Compilers write Object for unions, interfaces and whatever they cannot see.
  if (typeof declared !== 'function' || declared === Object) return undefined;
  const { name } = declared;
  if (nullable(ref).kind === 'LIST') return declared === Array ? undefined : name;

  const type = registry.type(nameOf(ref));
  const isJson = [String, Number, Boolean, Array].includes(declared as StringConstructor);
  if (!type.isLeaf) return isJson ? name : undefined;
  const cls = registry.defaults.get(type.name);
  const own = declarationOf(cls);
  if (typeof own?.loadsAs === 'function') return declared === own.loadsAs ? undefined : name;
  if ((cls && !own?.loadsAs) || (type.kind === 'ENUM' && registry.enumBase)) {
    return undefined;
  }
  const expected = type.kind === 'ENUM' ? String : BUILT_INS.get(type.name);
  if (expected) return declared === expected ? undefined : name;
  const isFile = declared === Blob || declared.prototype instanceof Blob;
  return isJson || isFile ? undefined : `${name} with no @Scalar class in "types" to load it`;
}
