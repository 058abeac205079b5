// Checks a repository's mutation before it is sent: it must not overwrite a field by accident, and
// its reply must show whether it worked.
import { UsageError } from '../../core/http/errors';
import { isRoot } from '../../graphql/registry/implied-keys';
import type { InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { nameOf } from '../../graphql/registry/type-ref';
import { FILTER } from '../../graphql/values/emptied';
import { isRecord } from '../../graphql/values/json-value';
import { type BoundField, type BoundFragment, type BoundTree, fieldsIn } from '../records/bind';
import { ERRORS, SUCCESS } from './payload';
import type { Subject } from './subject';

/** Field names that may report an outcome, with values that only the API's own docs explain. */
const OUTCOME = /error|status|result|message|code|reason|fail/i;

/** The fields at the top of a mutation and in its payloads, but none inside the entity. */
function outerFields({ registry, type }: Subject, tree: BoundTree): BoundField[] {
  const fields = new Set(fieldsIn(tree));
  for (const { definition, selection } of fields) {
    const own = registry.type(nameOf(definition.type));
    if (isRoot(registry, own)) continue;
    for (const inner of fieldsIn(selection ?? [])) if (inner.parent !== type) fields.add(inner);
  }
  return [...fields];
}

export function selectsEntity(subject: Subject, tree: BoundTree): boolean {
  return outerFields(subject, tree).some(({ definition }) =>
    subject.registry.type(nameOf(definition.type)).includes(subject.type),
  );
}

/** The fields that give the entity, or a payload that holds it. */
export function fieldsToEntity(subject: Subject, tree: BoundTree): BoundField[] {
  return outerFields(subject, tree).filter(field => selectsEntity(subject, [field]));
}

/** Where the mutation selects the repository's class, or one that extends it. */
export function fragmentOfClass(subject: Subject, tree: BoundTree): BoundFragment | undefined {
  for (const node of tree) {
    const cls = node.kind === 'fragment' && node.cls;
    if (cls && (cls === subject.cls || cls.prototype instanceof subject.cls)) return node;
    const inner = fragmentOfClass(subject, node.selection ?? []);
    if (inner) return inner;
  }
  return undefined;
}

/**
 * If the mutation selects no field such as `success` or `userErrors`, the name of one that it could
 * select.
 */
export function unreadErrors(subject: Subject, tree: BoundTree): string | undefined {
  const isSign = (name: string): boolean => SUCCESS.test(name) || ERRORS.test(name);
  if (outerFields(subject, tree).some(field => isSign(field.name))) return undefined;
  return fieldsIn(tree)
    .map(({ definition }) => subject.registry.type(nameOf(definition.type)))
    .flatMap(payload => (payload === subject.type ? [] : [...payload.fields.keys()]))
    .find(isSign);
}

/** Refuses an update that leaves out an input whose default would be written to the entity. */
export function checkDefaults(subject: Subject, tree: BoundTree): void {
  const { registry, cls, key } = subject;
  function visit(
    json: unknown,
    inputs: readonly InputDefinition[],
    of: NamedType,
    at: string,
  ): void {
    if (Array.isArray(json)) return json.forEach(item => visit(item, inputs, of, at));
    if (!isRecord(json)) return;
    for (const { name, type, defaultValue } of inputs) {
      const field = of.fields.get(name);
      const isLeftOut = !Object.hasOwn(json, name);
      const isValue = field && !key.includes(name) && !registry.scopes.has(name);
      if (isLeftOut && isValue && defaultValue != null) {
        throw new UsageError(
          `An update of ${cls.name} would overwrite ${of === subject.type ? cls.name : of.name}.${name}: it leaves out ${at}.${name}, which defaults to ${defaultValue}. Select that field, and have "update" always send it.`,
        );
      }
      const { inputFields } = registry.type(nameOf(type)).definition;
      if (!isLeftOut && inputFields && !FILTER.test(name))
        visit(
          json[name],
          inputFields,
          field ? registry.type(nameOf(field.type)) : of,
          `${at}.${name}`,
        );
    }
  }
  for (const { values, definition, name } of outerFields(subject, tree))
    visit(values, definition.args ?? [], subject.type, name);
}

/** Throws if a removal's payload could report a refusal in a way that snugql cannot interpret. */
export function checkRemoval(subject: Subject, tree: BoundTree): void {
  const { registry, cls, type, key } = subject;
  const fields = outerFields(subject, tree);
  if (fields.some(({ name }) => SUCCESS.test(name) || ERRORS.test(name))) return;
  const keyTypes = key.map(name => nameOf(type.fields.get(name)!.type));
  const clueIn = (result: NamedType): string | undefined => {
    if (result.includes(type)) return undefined;
    if (result.kind === 'OBJECT') {
      const clue = [...result.fields.values()].find(field => {
        const { kind, name } = registry.type(nameOf(field.type));
        return kind === 'ENUM' || name === 'Boolean' || OUTCOME.test(field.name);
      });
      return clue && `${result.name}.${clue.name}`;
    }
    return ['Boolean', 'ID', 'Int', 'String', ...keyTypes].includes(result.name)
      ? undefined
      : result.name;
  };
  // A field with no arguments may only group mutations, as in `products { delete(id:) }`.
  const calls = fields.filter(
    field => isRoot(registry, field.parent) || field.definition.args?.length,
  );
  const [clue] = calls.flatMap(field => clueIn(registry.type(nameOf(field.definition.type))) ?? []);
  if (!clue) return;
  const [, name = ''] = clue.split('.');
  const select = SUCCESS.test(name) || ERRORS.test(name) ? `Select "${name}", or give` : 'Give';
  throw new UsageError(
    `The removal of the ${cls.name} may be refused through ${clue}, which cannot be read unaided. ${select} its repository refusal: { remove: data => reasons }.`,
  );
}
