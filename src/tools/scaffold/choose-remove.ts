import { type Choice, choose, type Code, Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { build, operation, step } from './code-text';
import { mutationsMentioning, mutationsNamed } from './mutation-names';
import { fold } from './names';
import { entitySelection } from './payload-selection';
import { removalReply } from './removal-reply';
import type { Target } from './target';
import { keyValues, levelsOf, REFERENCE, writeArguments } from './write-arguments';

const VERBS = ['delete', 'destroy'];

export interface Removal extends Code {
  readonly refusal?: string;
}

export function chooseRemove(target: Target, key: EntityKey | undefined): Choice<Removal> {
  const deletes = mutationsNamed(target, VERBS, key);
  return choose<Removal>({
    // If there is a "delete" mutation, even an unusable one, a "remove" must mean something else.
    named: [deletes.length ? deletes : mutationsNamed(target, ['remove'], key)],
    similar: mutationsMentioning(target, [...VERBS, 'remove', 'archive', 'revoke']).filter(
      field =>
        target.nouns.some(noun => fold(field.name).includes(fold(noun))) ||
        entitySelection(target, field, target.names.cls),
    ),
    attempt(field) {
      if (!key) return new Unusable('needs a key');
      const levels = levelsOf(target, field);
      const given = keyValues(target, key, levels);
      if (given instanceof Unusable) return given;
      // `removeUser(id, teamId)` takes a user out of a team, and the user remains.
      const owner = levels
        .flatMap(level => level.inputs)
        .find(
          input =>
            !given.has(input) && REFERENCE.test(input.name) && input.name !== 'clientMutationId',
        );
      if (owner && !deletes.includes(field))
        return new Unusable(`may only take it out of what ${owner.name} names`);
      const args = writeArguments(target, key, levels, given);
      if (args instanceof Unusable) return args;
      const reply = removalReply(target, key, field);
      if (reply instanceof Unusable) return reply;
      const mutation = build(step(field.name, args.text, reply.selection));
      return { text: operation('entity', 'mutation', mutation), refusal: reply.refusal };
    },
  });
}
