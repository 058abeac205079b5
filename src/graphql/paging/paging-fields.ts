// Finds the fields that describe the next page, by the names that APIs commonly give them.
import type { FieldDefinition, InputDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { isRequired, nameOf, nullable } from '../registry/type-ref';
import type { Keys } from './page-style';
import type { PagingArgument } from './paging-argument';

const INFO = /^(pag(e|inator|ination|ing)_?(info)?|info|meta)$/i;
const FLAG = /^has_?(next|more)_?(pages?)?$/i;
const NEXT = /^(next_?(page_?)?(token|cursor|key|marker)?|end_?cursor)$/i;
const TOKEN = /^(?!prev|start|first).*(token|cursor|marker|continuation|after)$/i;

interface Candidate {
  readonly keys: Keys;
  readonly field: FieldDefinition;
}

/** The scalar fields of `type`, including those in an object such as `pageInfo`. */
function candidates(registry: Registry, type: NamedType, above: Keys = []): Candidate[] {
  return [...type.fields.values()].flatMap(field => {
    if (nullable(field.type).ofType || field.args?.some(isRequired)) return [];
    const keys = [...above, field.name];
    const inner = registry.type(nameOf(field.type));
    if (inner.isLeaf) return [{ keys, field }];
    return !above.length && INFO.test(field.name) ? candidates(registry, inner, keys) : [];
  });
}

function plain(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

/**
 * Every field of `type` that paging by one of `args` might use as its has-more flag or its token.
 */
export function pagingFields(
  registry: Registry,
  type: NamedType,
  args: readonly InputDefinition[],
): Keys[] {
  const own = args.flatMap(({ name }) => [plain(name), `next${plain(name)}`]);
  return candidates(registry, type)
    .filter(
      ({ field: { name } }) =>
        own.includes(plain(name)) || [FLAG, NEXT, TOKEN].some(pattern => pattern.test(name)),
    )
    .map(({ keys }) => keys);
}

/** The field of `type` that says whether there is another page. */
export function flagField(registry: Registry, type: NamedType): Keys | undefined {
  return candidates(registry, type).find(
    ({ field }) => FLAG.test(field.name) && nameOf(field.type) === 'Boolean',
  )?.keys;
}

/** The field of `type` that holds the next value of `argument`. */
export function tokenField(
  registry: Registry,
  type: NamedType,
  { name: dotted, definition: argument }: PagingArgument,
  at: Keys,
): Keys {
  const own = plain(argument.name);
  const isText = (name: string): boolean => name === 'String' || name === 'ID';
  const wanted = nameOf(argument.type);
  const fitting = candidates(registry, type).filter(({ field }) => {
    const name = nameOf(field.type);
    return field.name === argument.name || name === wanted || (isText(name) && isText(wanted));
  });
  // Best match first. If there is a `nextToken`, a field named like the argument only echoes it.
  const ranks: ((name: string) => boolean)[] = [
    name => plain(name) === (own.startsWith('next') ? own : `next${own}`),
    name => NEXT.test(name),
    name => plain(name) === own,
    name => TOKEN.test(name),
  ];
  const found = ranks
    .map(fits => fitting.filter(({ field }) => fits(field.name)))
    .find(matches => matches.length);
  if (found?.length === 1) return found[0]!.keys;
  return refuseSelection(
    `It is not clear which field of ${type.name} holds the next "${argument.name}"`,
    at,
    ` Name it, as in by: { token: '${dotted}', next: '${found?.[0]!.keys.join('.') ?? 'field'}' }.`,
  );
}
