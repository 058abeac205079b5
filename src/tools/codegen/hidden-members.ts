import type { TypeDefinition } from '../../graphql/registry/introspection';
import { Registry } from '../../graphql/registry/registry';
import { isName } from '../../graphql/selection/tree';

type Refs = TypeDefinition['possibleTypes'];

/**
 * Removes references to types that the schema does not define, as Shopify has among the members of
 * `Node`. No document can name such a type, and it loads like one that was added later, so a module
 * need not mention it.
 */
export function withoutHiddenMembers(registry: Registry): Registry {
  const { definition, definitions } = registry;
  // Damaged entries stay, so that `checkGenerable` can report where they are.
  const visible = (refs: Refs): Refs =>
    Array.isArray(refs)
      ? refs.filter(ref => !isName(ref?.name) || definitions.has(ref.name))
      : refs;
  const types = definition.types.map(type => ({
    ...type,
    interfaces: visible(type.interfaces),
    possibleTypes: visible(type.possibleTypes),
  }));
  return new Registry({ ...definition, types }, { scopes: [...registry.scopes] });
}
