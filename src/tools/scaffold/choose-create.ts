import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import { isRequired, nullable } from '../../graphql/registry/type-ref';
import { type Choice, choose, type Code, Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { argumentsType, build, entryAt, moduleType, objectOf, operation, step } from './code-text';
import { mutationsMentioning, mutationsNamed } from './mutation-names';
import { entitySelection, savedSelection } from './payload-selection';
import type { Target } from './target';
import { keyValues, levelsOf } from './write-arguments';

export function chooseCreate(target: Target, key: EntityKey | undefined): Choice<Code> {
  const [sure, adds, saves] = [['create', 'insert'], ['add'], ['save']].map(verbs =>
    mutationsNamed(target, verbs),
  ) as [FieldDefinition[], FieldDefinition[], FieldDefinition[]];
  return choose({
    named: [sure, [...adds, ...saves]],
    similar: mutationsMentioning(target, [
      'create',
      'insert',
      'add',
      'save',
      'upsert',
      'new',
    ]).filter(field => entitySelection(target, field, target.names.cls)),
    attempt(field) {
      const selection = savedSelection(target, field);
      if (selection instanceof Unusable) return selection;
      const keyed = key ? keyValues(target, key, levelsOf(target, field)) : undefined;
      const keyInputs = keyed instanceof Map ? [...keyed.keys()] : [];
      // `addUser(userId)` adds an existing user to something, and creates nothing.
      if (
        !sure.includes(field) &&
        keyInputs.some(input => adds.includes(field) || isRequired(input))
      )
        return new Unusable('takes the key of one that exists');
      // Of AniList's `Save…`, some create or update, and some only update.
      if (saves.includes(field) && !/\bcreate/i.test(String(field.description)))
        return new Unusable('may only update');
      const [head, args] = parametersOf(target, field);
      const updating = saves.includes(field) ? keyInputs.map(input => input.name) : [];
      return {
        text: operation(head, 'mutation', build(step(field.name, args, selection))),
        notes: updating.length ? [`Given ${updating.join(' and ')}, this updates instead.`] : [],
      };
    },
  });
}

/** The function's parameters, and the arguments made of them. A single input object is unwrapped. */
function parametersOf(target: Target, field: FieldDefinition): [head: string, args?: string] {
  const { registry } = target;
  const args = field.args ?? [];
  if (!args.length) return ['()'];
  const all = argumentsType(registry, registry.root('mutation').name, field);
  const main = onlyObject(target, args.length === 1 ? args : args.filter(isRequired));
  if (!main) return [`(args: ${all})`, 'args'];
  // PostGraphile wraps the row once more: `input: { clientMutationId, author }`.
  const fields = [...target.typeOf(main).fields.values()];
  const row = onlyObject(
    target,
    fields.filter(({ name }) => name !== 'clientMutationId'),
  );
  const path = row ? [main, row] : [main];
  const input = `input: ${moduleType(target.typeOf(path.at(-1)!).name)}`;
  const entry = entryAt(
    path.map(({ name }) => name),
    'input',
  );
  if (args.length === 1) return [`(${input})`, objectOf([entry])];
  return [`(${input}, rest?: Omit<${all}, '${main.name}'>)`, objectOf(['...rest', entry])];
}

function onlyObject(
  target: Target,
  [input, other]: readonly InputDefinition[],
): InputDefinition | undefined {
  const isObject = input && !nullable(input.type).ofType && !target.typeOf(input).isLeaf;
  return isObject && !other ? input : undefined;
}
