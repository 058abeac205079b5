// Finds the arguments or input fields that take an entity's key.
import type { InputDefinition } from '../../graphql/registry/introspection';
import { isRequired, nullable } from '../../graphql/registry/type-ref';
import { keyFit } from './compatible';
import { endingsOf, fold } from './names';
import type { Target } from './target';

/** The fields that an input called `id` may stand for. */
export const ID_FIELD = /^(_?id|internalID)$/;

/** The one of `inputs` for each field of `key`, or nothing unless each has exactly one. */
export function keyInputs(
  target: Target,
  key: readonly string[],
  inputs: readonly InputDefinition[],
): InputDefinition[] | undefined {
  const found = key.flatMap(name => {
    const isId = key.length === 1 && ID_FIELD.test(name);
    const named = inputs.filter(input => input.name === name || (isId && meansId(target, input)));
    const required = named.filter(isRequired);
    const [input, other] = required.length ? required : named;
    const fits = input && !other && !nullable(input.type).ofType && keyFit(target, name, input);
    return fits ? [input] : [];
  });
  return found.length === key.length ? found : undefined;
}

/**
 * Whether an input is the entity's own id: `id`, `issueId`, or `commentId` for a
 * `DiscussionComment`.
 */
function meansId(target: Target, input: InputDefinition): boolean {
  const { registry, type } = target;
  if (input.name === 'id') return true;
  // If the entity has a field of this name, the input is for that field.
  if (type.fields.has(input.name)) return false;
  if (target.isNamed(input.name, noun => [`${noun}Id`, `${noun.replace(/V\d$/, '')}Id`]))
    return true;
  const ending = endingsOf(type.name).find(one => fold(input.name) === `${one}id`);
  if (!ending || !isRequired(input)) return false;
  // For a `PartnerArtist`, `artistId` is the id of an `Artist`.
  const objects = [...registry.definitions.values()].filter(({ kind }) => kind === 'OBJECT');
  return ![...objects, ...type.fields.values()].some(({ name }) => fold(name) === ending);
}
