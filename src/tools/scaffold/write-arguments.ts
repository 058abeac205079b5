// The arguments of an update or a removal: where the key goes, where the changes go, and what else
// must be sent from the entity.
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import { Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { objectOf } from './code-text';
import { canSend, keyFit } from './compatible';
import { keyInputs } from './key-inputs';
import { fold } from './names';
import type { Target } from './target';

/** Input objects that say which entity is meant, that hold new values, or that may do both. */
const FOR_KEY = ['pkcolumns', 'where', 'key'];
const FOR_VALUES = ['set', 'patch', 'changes', 'values', 'update'];
const FOR_EITHER = ['input', 'data', 'attributes', 'params', 'fields', 'payload'];

/** An input such as `projectId`, which names something and is not a value to edit. */
export const REFERENCE = /(^id|_id|Id|ID)$/;
/** An input by which a server notices that the entity has changed since it was read. */
const VERSION = /^(revision|(lock_?|row_?|_)?version|etag)$/i;

/** A mutation's arguments, or the fields of an input object among them. */
export interface Level {
  readonly path: readonly string[];
  readonly inputs: readonly InputDefinition[];
  readonly holdsKey: boolean;
  readonly holdsValues: boolean;
}

/** The arguments and the input objects with a known role, the outermost first. */
export function levelsOf(target: Target, field: FieldDefinition): Level[] {
  const levels: Level[] = [
    { path: [], inputs: field.args ?? [], holdsKey: true, holdsValues: true },
  ];
  // The loop also reaches the levels that are added while it runs.
  for (const outer of levels) {
    for (const input of outer.path.length < 2 ? outer.inputs : []) {
      const { kind, fields, definition } = target.typeOf(input);
      if (kind !== 'INPUT_OBJECT' || nullable(input.type).ofType || definition.isOneOf) continue;
      // Such an input is the new value of that field, so its `id` and `name` are another object's.
      if (outer.path.length && target.type.fields.has(input.name)) continue;
      const name = fold(input.name);
      const isPatch = FOR_VALUES.includes(name) || target.isNamed(name, noun => [`${noun}Patch`]);
      const isEither =
        FOR_EITHER.includes(name) ||
        target.isNamed(name, noun => ['', ...FOR_EITHER].map(ending => noun + ending));
      levels.push({
        path: [...outer.path, input.name],
        inputs: [...fields.values()],
        holdsKey: outer.holdsKey && (isEither || FOR_KEY.includes(name)),
        holdsValues: outer.holdsValues && (isEither || isPatch),
      });
    }
  }
  return levels;
}

/** The expression for each input that takes a part of the key. */
export function keyValues(
  target: Target,
  key: EntityKey,
  levels: readonly Level[],
): Map<InputDefinition, string> | Unusable {
  for (const level of levels.filter(one => one.holdsKey)) {
    const inputs = keyInputs(target, key.sent, level.inputs);
    if (!inputs) continue;
    // A server may take a null key to mean "a new one" or "the default one".
    const unsure = key.sent.find(
      (name, index) =>
        target.property(name)!.type.kind !== 'NON_NULL' && !isRequired(inputs[index]!),
    );
    if (unsure) return new Unusable(`would also run if ${unsure} were null`);
    return new Map(
      inputs.map((input, index) => {
        const name = key.sent[index]!;
        if (keyFit(target, name, input) === 'as text') return [input, `String(entity.${name})`];
        return [
          input,
          `entity.${name}${target.property(name)!.type.kind === 'NON_NULL' ? '' : '!'}`,
        ];
      }),
    );
  }
  return new Unusable(`does not clearly take ${key.sent.join(' and ')}`);
}

/**
 * The properties that a level takes new values for.
 *
 * @param given The inputs that take the key.
 */
export function editableAt(
  target: Target,
  key: EntityKey,
  level: Level,
  given: ReadonlyMap<InputDefinition, string>,
): string[] {
  // Beside an optional `id`, an `externalId` or a `threadId` may be another way to name the entity.
  const hasOptionalKey = level.inputs.some(input => given.has(input) && !isRequired(input));
  const fixed = ['id', 'clientMutationId', ...key.fields, ...key.sent, ...(key.fixed ?? [])];
  return target.fields
    .map(field => field.name)
    .filter(name => {
      const input = level.inputs.find(one => one.name === name);
      if (!input || input.isDeprecated || fixed.includes(name)) return false;
      if (REFERENCE.test(name) && (isRequired(input) || hasOptionalKey)) return false;
      return !isVersion(input) && isSendable(target, input);
    });
}

/** An optional text, such as the `version` of a release, is an ordinary value. */
function isVersion(input: InputDefinition): boolean {
  return VERSION.test(input.name) && (isRequired(input) || nameOf(input.type) === 'Int');
}

function isSendable(target: Target, input: InputDefinition): boolean {
  const field = target.property(input.name);
  return !!field && canSend(field.type, input.type);
}

export interface WriteArguments {
  readonly text: string;
  /** The inputs that are left to their defaults, since the entity has no field like them. */
  readonly defaulted: readonly string[];
}

/** @param changed For an update, the level that takes `changes`. */
export function writeArguments(
  target: Target,
  key: EntityKey,
  levels: readonly Level[],
  given: ReadonlyMap<InputDefinition, string>,
  changed?: Level,
): WriteArguments | Unusable {
  const defaulted: string[] = [];
  const problems: string[] = [];
  // One input type may appear at two levels, but the key is sent at only one of them.
  const keyed = levels.find(
    level => level.holdsKey && level.inputs.some(input => given.has(input)),
  );
  const leadsTo = (outer: Level, inner?: Level): boolean =>
    !!inner && outer.path.every((name, index) => inner.path[index] === name);

  function valueOf(level: Level, input: InputDefinition): string | undefined {
    const { name } = input;
    if (level === keyed && given.has(input)) return given.get(input);
    const path = [...level.path, name].join('.');
    const inner = levels.find(one => one.path.join('.') === path);
    if (inner && (leadsTo(inner, keyed) || leadsTo(inner, changed))) return textOf(inner);
    // Left out, an input with a default would overwrite the field of that name.
    const hasDefault = !!changed && input.defaultValue != null;
    if (!isRequired(input) && !(hasDefault && target.type.fields.has(name))) {
      if (hasDefault) defaulted.push(path);
      return undefined;
    }
    if (!isSendable(target, input) || (name === 'id' && !key.sent.includes(name))) {
      const need = hasDefault ? `would reset ${path}` : `needs ${path}`;
      problems.push(
        `${need}, which the class ${target.property(name) ? 'has with another type' : 'lacks'}`,
      );
    } else if (!key.finder && REFERENCE.test(name) && !key.sent.includes(name))
      problems.push(`also needs ${path}, so the key may have several fields`);
    return `entity.${name}`;
  }

  function textOf(level: Level): string {
    const entries = level.inputs.flatMap(input => {
      const value = valueOf(level, input);
      return value ? [`${input.name}: ${value}`] : [];
    });
    return objectOf(level === changed ? [...entries, '...changes'] : entries);
  }

  const text = textOf(levels[0]!);
  return problems.length ? new Unusable(problems[0]!) : { text, defaulted };
}
