// Works out which parts of the library a sliced module asks for.
import type { InputDefinition } from '../../graphql/registry/introspection';
import { nameOf } from '../../graphql/registry/type-ref';
import type { SchemaParts } from '../../graphql/schema/schema-parts';
import { customScalars } from '../../graphql/sources/scalar-classes';
import { commonKind } from '../../graphql/values/common-scalars';
import { NUMBER_KINDS } from '../../graphql/values/number-kinds';
import type { ScalarKind } from '../../graphql/values/scalar-kinds';
import { TIME_KINDS } from '../../graphql/values/time-kinds';
import type { Mentions } from './mentions';
import type { ScalarChoices } from './scalar-choices';
import type { Slice } from './slice-schema';

export function namedParts(
  slice: Slice,
  { words, hasDecorator }: Mentions,
  scalars: ScalarChoices,
): string[] {
  const kinds = kindsIn(slice, scalars);
  const isNeeded: Record<keyof SchemaParts, boolean> = {
    $field: words.has('$field'),
    $with: words.has('$with'),
    defer: slice.definition.directives!.some(({ name }) => /^(defer|stream)$/.test(name)),
    describe: words.has('describe'),
    deserialize: words.has('deserialize'),
    fragment: words.has('fragment'),
    numbers: kinds.some(kind => kind in NUMBER_KINDS),
    paginate: words.has('paginate'),
    prepare: words.has('prepare'),
    serialize: words.has('serialize'),
    subscription: words.has('subscription'),
    times: kinds.some(kind => kind in TIME_KINDS),
    // Any decorator may be one that applies `@Transform`.
    transform: hasDecorator || words.has('Transform'),
  };
  return Object.entries(isNeeded).flatMap(([name, needed]) => (needed ? name : []));
}

/** The kinds that the scalars in use have, or would have with the option `scalars: 'common'`. */
function kindsIn({ definition, named }: Slice, scalars: ScalarChoices): ScalarKind[] {
  const members: InputDefinition[] = [
    ...definition.types.flatMap(({ fields, inputFields }) => [
      ...(fields ?? []).flatMap(field => [field, ...(field.args ?? [])]),
      ...(inputFields ?? []),
    ]),
    ...definition.directives!.flatMap(({ args }) => args ?? []),
  ];
  const used = new Set([...named, ...members.map(({ type }) => nameOf(type))]);
  return customScalars(definition)
    .filter(({ name }) => used.has(name))
    .map(({ kind, name }) => scalars.get(name) ?? commonKind({ kind, name }));
}
