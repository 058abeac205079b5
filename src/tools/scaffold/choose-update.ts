import { type Choice, choose, type Code, Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { build, operation, step } from './code-text';
import { mutationsMentioning, mutationsNamed } from './mutation-names';
import { entitySelection, savedSelection } from './payload-selection';
import type { Target } from './target';
import { editableAt, keyValues, levelsOf, writeArguments } from './write-arguments';

const VERBS = [['update'], ['edit', 'patch', 'modify', 'save']];

export interface Update extends Code {
  readonly editable: readonly string[];
}

export function chooseUpdate(target: Target, key: EntityKey | undefined): Choice<Update> {
  const { cls } = target.names;
  return choose<Update>({
    named: VERBS.map(verbs => mutationsNamed(target, verbs, key)),
    similar: mutationsMentioning(target, [...VERBS.flat(), 'set', 'change', 'upsert']).filter(
      field => entitySelection(target, field, cls),
    ),
    attempt(field) {
      if (!key) return new Unusable('needs a key');
      const selection = savedSelection(target, field);
      if (selection instanceof Unusable) return selection;
      const levels = levelsOf(target, field);
      const given = keyValues(target, key, levels);
      if (given instanceof Unusable) return given;

      // The innermost level is preferred. In Saleor, the argument `externalReference` finds the
      // entity, while the input field of that name sets it.
      const places = levels
        .filter(level => level.holdsValues)
        .map(level => ({ level, editable: editableAt(target, key, level, given) }))
        .filter(({ editable }) => editable.length)
        .sort((a, b) => b.level.path.length - a.level.path.length);
      const [place, rival] = places;
      const hasInner = levels.some(
        level => level.holdsValues && level.path.length > (place?.level.path.length ?? 0),
      );
      if (!place || (hasInner && !place.level.path.length))
        return new Unusable("takes none of the class's properties as a new value");
      if (rival?.level.path.length === place.level.path.length)
        return new Unusable('takes new values in two places');

      const args = writeArguments(target, key, levels, given, place.level);
      if (args instanceof Unusable) return args;
      const mutation = build(step(field.name, args.text, selection));
      return {
        text: operation('(entity, changes)', 'mutation', mutation),
        editable: place.editable,
        notes: args.defaulted.map(path => `Check that the default of ${path} overwrites nothing.`),
      };
    },
  });
}
