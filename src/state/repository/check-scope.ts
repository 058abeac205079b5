// Checks that an update writes to the scope that its entity was loaded in. A mutation that names no
// locale, for example, would put the German name of a product in place of the English one.
import { UsageError } from '../../core/http/errors';
import type { InputDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Arguments } from '../../graphql/selection/tree';
import { FILTER } from '../../graphql/values/emptied';
import { isRecord } from '../../graphql/values/json-value';
import { type BoundField, type BoundTree, fieldsIn } from '../records/bind';
import { canonical } from '../records/field-keys';
import { scopeArguments } from '../records/scopes';
import { fieldsToEntity } from './check-mutation';
import type { Subject } from './subject';

/** An argument or an input field through which a mutation can name a scope. */
interface Slot {
  readonly path: string;
  /** What the server will take it to be, which may be its default. */
  readonly value: unknown;
  /** Whether it is in an item of a list, such as one of several translations. */
  readonly isListed: boolean;
}

/** @throws UsageError if the mutation could name one of the entity's scopes, and does not. */
export function checkScope(subject: Subject, tree: BoundTree, scope: Arguments): void {
  const { registry, cls } = subject;
  for (const [name, value] of Object.entries(scope)) {
    const toEntity = fieldsToEntity(subject, tree);
    const roots = fieldsIn(tree).filter(root => !toEntity.length || toEntity.includes(root));
    for (const root of roots) {
      const slots = callsIn(subject, root).flatMap(({ definition, values }) =>
        slotsIn(registry, name, definition.args ?? [], values, definition.name),
      );
      const problem = problemWith(slots, value);
      if (!problem) continue;
      throw new UsageError(
        `This ${cls.name} was loaded under the scope "${name}", but its update ${problem}. Have "update" send scope.${name}, from its third argument.`,
      );
    }
  }
}

function problemWith(slots: readonly Slot[], wanted: unknown): string | undefined {
  const named = slots.filter(({ value }) => value != null);
  const fits = ({ value }: Slot): boolean => textOf(value) === textOf(wanted);
  const other = named.find(slot => !fits(slot) && !(slot.isListed && named.some(fits)));
  if (other) return `gives ${other.path} another value`;
  return slots[0] && !named.length ? `leaves out ${slots[0].path}` : undefined;
}

/** A list input takes a single value too, and an ID takes a number. */
function textOf(value: unknown): string {
  return canonical([value].flat().map(item => (typeof item === 'number' ? String(item) : item)));
}

/**
 * A root field, and the mutations that it groups, as in `products { update(id:) }`. The arguments
 * of a payload's fields are left out, because they only say how the reply is read.
 */
function callsIn(subject: Subject, field: BoundField): BoundField[] {
  const { registry, type } = subject;
  const isGroup =
    (field.definition.args ?? []).every(({ name }) => registry.scopes.has(name)) &&
    !registry.type(nameOf(field.definition.type)).includes(type);
  const inner = isGroup ? fieldsIn(field.selection ?? []) : [];
  return [field, ...inner.flatMap(one => callsIn(subject, one))];
}

function slotsIn(
  registry: Registry,
  scope: string,
  inputs: readonly InputDefinition[],
  json: Arguments,
  at: string,
  isListed = false,
): Slot[] {
  return inputs.flatMap((input): Slot[] => {
    const { name, type } = input;
    const path = `${at}.${name}`;
    const given = json[name];
    if (name === scope) {
      const [byDefault] = scopeArguments(() => true, { name, type, args: [input] }, {});
      return [{ path, value: given === undefined ? byDefault?.[1] : given, isListed }];
    }
    const { inputFields } = registry.type(nameOf(type)).definition;
    if (!inputFields) return [];
    const isList = !!nullable(type).ofType;
    if (given == null) {
      const couldName =
        !isList && !FILTER.test(name) && inputFields.some(one => one.name === scope);
      // An omitted input deeper down is other data, such as an address, that the update leaves alone.
      return couldName && !at.includes('.')
        ? [{ path: `${path}.${scope}`, value: undefined, isListed }]
        : [];
    }
    return [given]
      .flat()
      .filter(isRecord)
      .flatMap(item => slotsIn(registry, scope, inputFields, item, path, isListed || isList));
  });
}
