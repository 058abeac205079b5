// The scopes that a module is generated with, and those that its schema seems to have.
import { UsageError } from '../../core/http/errors';
import { inputNames } from '../../graphql/registry/identity-options';
import { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { nameOf } from '../../graphql/registry/type-ref';
import { LIKELY_SCOPE } from '../../state/records/scopes';

/** @throws UsageError if no field takes one of the arguments. */
export function withScopes(registry: Registry, scopes: readonly string[] = []): Registry {
  if (!scopes.length) return registry;
  const known = inputNames(registry.definition);
  const unknown = scopes.find(name => !known.has(name));
  if (unknown === undefined) return new Registry(registry.definition, { scopes });
  throw new UsageError(
    `--scope: no field takes an argument "${unknown}".${didYouMean(unknown, known)}`,
  );
}

/**
 * The arguments that look like scopes by their names, on non-mutation fields that return objects.
 * The most frequent comes first.
 */
export function likelyScopes(registry: Registry): string[] {
  const counts = new Map<string, number>();
  const { types, mutationType } = registry.definition;
  const fields = types
    .filter(type => type.name !== mutationType?.name)
    .flatMap(type => type.fields ?? []);
  for (const { type, args } of fields) {
    for (const { name } of args ?? []) {
      const isLikely = LIKELY_SCOPE.test(name) && !registry.find(nameOf(type))?.isLeaf;
      if (isLikely) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)! || (a < b ? -1 : 1));
}
