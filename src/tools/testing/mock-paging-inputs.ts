// Finds the paging arguments that lie inside an input, as Vendure's `options: { skip, take }` do.
import { fieldsIn } from '../../graphql/paging/paging-argument';
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { isRecord } from '../../graphql/values/json-value';
import { roleOf } from './mock-paging';
import type { Fields } from './overrides';

/** Names that always mean paging. Others, such as `size`, `from` or `after`, may be filters. */
const POSITION = /^(offset|skip|page(_?(number|num|no|index))?|cursor|(next|page)_?token)$/i;
const SIZE = /^(first|limit|take|per_?page|page_?size|max_?results)$/i;

export interface FieldCall {
  readonly field: FieldDefinition;
  readonly args: Fields;
}

/** The call as it would be if the field took its paging arguments at the top. */
export function withPagingOnTop(registry: Registry, { field, args }: FieldCall): FieldCall {
  const inputs = [...(field.args ?? [])];
  const lifted: Record<string, unknown> = {};
  const isSingleLeaf = ({ type }: InputDefinition): boolean =>
    !nullable(type).ofType && registry.type(nameOf(type)).isLeaf;

  function without(definitions: readonly InputDefinition[], values: Fields): Fields {
    const rest: Record<string, unknown> = { ...values };
    for (const input of definitions) {
      const value = values[input.name];
      const fields = fieldsIn(registry, input);
      if (!isRecord(value) || !fields.length) continue;
      const before = inputs.length;
      const inner: Record<string, unknown> = { ...without(fields, value) };
      for (const paging of pagingAmong(input, fields.filter(isSingleLeaf))) {
        inputs.push(paging);
        lifted[paging.name] ??= inner[paging.name];
        delete inner[paging.name];
      }
      // An input that held only paging is dropped, so that the rows are those of a call without it.
      if (inputs.length > before && !Object.keys(inner).length) delete rest[input.name];
      else rest[input.name] = inner;
    }
    return rest;
  }

  const rest = without(field.args ?? [], args);
  if (inputs.length === (field.args?.length ?? 0)) return { field, args };
  return { field: { ...field, args: inputs }, args: { ...lifted, ...rest } };
}

function pagingAmong(input: InputDefinition, fields: InputDefinition[]): InputDefinition[] {
  const paging = fields.filter(({ name }) => roleOf(name));
  const has = (pattern: RegExp): boolean => paging.some(({ name }) => pattern.test(name));
  const isPaging = has(POSITION) || (has(SIZE) && paging.length > 1) || /^pag/i.test(input.name);
  const isFilter = (name: string): boolean =>
    roleOf(name) === 'size' && has(SIZE) && !SIZE.test(name);
  return isPaging ? paging.filter(({ name }) => !isFilter(name)) : [];
}
