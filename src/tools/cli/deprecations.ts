import type { Member, TypeRef } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import type { CheckedTree } from '../../graphql/selection/checked-tree';

/** A sentence about `member` if it is deprecated. */
export function deprecationOf(subject: string, member: Member | undefined): string[] {
  if (!(member?.isDeprecated ?? member?.deprecationReason)) return [];
  const reason = member!.deprecationReason;
  return [`${subject} is deprecated${reason ? `: ${reason}` : '.'}`];
}

/** The deprecated fields, arguments and values in a selection. */
export function deprecationsOfTree(registry: Registry, tree: CheckedTree): string[] {
  return tree.flatMap(node => {
    const below = deprecationsOfTree(registry, node.selection ?? []);
    if (node.kind === 'fragment') return below;
    const { parent, name, definition, args } = node;
    const field = `${parent.name}.${name}`;
    const ofArguments = args.flatMap(({ name, value }) => {
      const argument = definition.args!.find(arg => arg.name === name)!;
      return [
        ...deprecationOf(`${field}(${name}:)`, argument),
        ...deprecationsIn(registry, value, argument.type),
      ];
    });
    return [...deprecationOf(field, definition), ...ofArguments, ...below];
  });
}

/** The deprecated input fields and enum values in a value that was dumped as `ref`. */
export function deprecationsIn(registry: Registry, value: unknown, ref: TypeRef): string[] {
  const type = registry.type(nameOf(ref));
  if (value == null || type.kind === 'SCALAR') return [];
  if (Array.isArray(value)) return value.flatMap(item => deprecationsIn(registry, item, ref));
  if (type.kind === 'ENUM') {
    const member = type.definition.enumValues?.find(({ name }) => name === value);
    return deprecationOf(`${type.name}.${String(value)}`, member);
  }
  return Object.entries(value).flatMap(([name, item]) => {
    const field = type.fields.get(name)!;
    return [
      ...deprecationOf(`${type.name}.${name}`, field),
      ...deprecationsIn(registry, item, field.type),
    ];
  });
}
