// Says why no field has the argument that the option `by` names.
import type { InputDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { didYouMean } from '../../core/http/suggest';
import type { Keys } from './page-style';
import { fieldsIn } from './paging-argument';

/** The dotted names of `inputs`, and of the fields in them down to `depth`. */
export function dottedNames(
  registry: Registry,
  inputs: readonly InputDefinition[],
  depth: number,
): string[] {
  return inputs.flatMap(input => [
    input.name,
    ...(depth > 1 ? dottedNames(registry, fieldsIn(registry, input), depth - 1) : []).map(
      inner => `${input.name}.${inner}`,
    ),
  ]);
}

export function refuseArgument(
  registry: Registry,
  args: readonly InputDefinition[],
  dotted: string,
  at: Keys,
): never {
  const keys = dotted.split('.');
  // Limit the depth: filter inputs can be recursive, and each level multiplies the names.
  const names = dottedNames(registry, args, keys.length > 2 ? 3 : 2);
  const moved = names.find(name => name.split('.').at(-1) === keys.at(-1));
  const hint = moved ? ` Did you mean "${moved}"?` : didYouMean(dotted, names);
  refuseSelection(
    `No field on the path has the argument "${dotted}"`,
    at,
    hint + registry.sliceAdvice,
  );
}
