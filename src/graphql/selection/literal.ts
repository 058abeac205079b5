import type { TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nameOf } from '../registry/type-ref';
import { ExactNumber } from '../values/exact-number';
import { NAME, Placeholder } from '../values/placeholder';
import { isName } from './tree';

/** A JSON value as a GraphQL literal. Only its type can tell an enum value from a string. */
export function printLiteral(value: unknown, ref?: TypeRef, registry?: Registry): string {
  const type = ref && registry?.type(nameOf(ref));
  if (value instanceof Placeholder) return `$${value[NAME]}`;
  if (typeof value === 'string') return type?.kind === 'ENUM' ? value : JSON.stringify(value);
  if (typeof value !== 'object' || !value || value instanceof ExactNumber) return String(value);
  if (value instanceof Blob) return '"(file)"';
  if (Array.isArray(value)) {
    return `[${value.map(item => printLiteral(item, ref, registry)).join(', ')}]`;
  }
  const fields = Object.entries(value).map(([key, item]) => {
    const literal = printLiteral(item, type?.fields.get(key)?.type, registry);
    return `${isName(key) ? key : JSON.stringify(key)}: ${literal}`;
  });
  return `{${fields.join(', ')}}`;
}
