// Checks that an update's mutation sends each changed property. If it did not, the reply would still
// look like a success, and would undo the edit.
//
// `update` may rename or convert a property in any way, so the mutation is built again with the
// property's old value. The change is not sent if that gives the same mutation. Nor is it sent if it
// only makes inputs disappear, as null does in `supplierId: supplier?.id`.
import { UsageError } from '../../core/http/errors';
import type { Operation } from '../../graphql/operation/operation';
import type { Plan } from '../../graphql/operation/plan';
import type { InputDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import type { Instance } from '../../graphql/results/guard-class';
import { copyWith } from '../../graphql/results/validate-result';
import { isRecord, sameJson } from '../../graphql/values/json-value';
import { bind, type BoundTree, fieldsIn } from '../records/bind';
import type { Subject } from './subject';

/** An update, and the mutation that its repository has built for it. */
export interface BuiltUpdate {
  readonly entity: Instance;
  readonly changes: Instance;
  readonly plan: Plan;
  readonly tree: BoundTree;
  /** Whether each of `changes` is known to be an edit. A form may also pass unchanged values. */
  readonly isAssigned: boolean;
  /** A property's value before the change, or `undefined` if that is not known. */
  oldValue(name: string): unknown;
  build(entity: Instance, changes: Instance): unknown;
}

/** @throws UsageError, which names the class and the property. */
export function checkSent({ cls, registry }: Subject, update: BuiltUpdate): void {
  for (const [name, value] of Object.entries(update.changes)) {
    if (!isLeftOut(registry, update, name)) continue;
    const advice =
      value === null
        ? 'Have it send null, which "?." turns into undefined'
        : 'Have it send the property';
    throw new UsageError(
      `${cls.name}.${name} cannot be saved: its repository's "update" leaves the new value out of the mutation. ${advice}, or revert the edit.`,
    );
  }
}

function isLeftOut(registry: Registry, update: BuiltUpdate, name: string): boolean {
  const { entity, changes, plan, tree } = update;
  const { [name]: value, ...others } = changes;
  try {
    const old = update.oldValue(name);
    // `update` may rightly treat a missing value and a falsy one alike.
    if (old === undefined ? !value : !differs(value, old)) return false;
    const planFor = (given: Instance): Plan =>
      (update.build(copyWith(entity, { ...changes, [name]: old }), given) as Operation<unknown>)
        .plan;
    const isSame = ({ document, variables }: Plan): boolean =>
      document === plan.document && sameJson(variables, plan.variables);
    const before = planFor({ ...changes, [name]: old });
    if (isSame(before)) return update.isAssigned || isSame(planFor(others));
    const earlier = bind(before.selected!, before.variables);
    return (
      compareFields(registry, tree, earlier) === FEWER &&
      (value === null || isSame(planFor(others)))
    );
  } catch {
    // Only the old value has made `update` fail, so the property does matter to it.
    return false;
  }
}

/** Whether a value visibly differs from the old one. Where that cannot be seen, it does not. */
function differs(value: unknown, old: unknown, seen = new Set<unknown>()): boolean {
  if (value === old || seen.has(value)) return false;
  if (value == null || old == null) return true;
  if (value instanceof Date) return +value !== +new Date(old as Date);
  if (typeof value !== 'object' || typeof old !== 'object') return String(value) !== String(old);
  seen.add(value);
  if (Array.isArray(value) && value.length !== (old as unknown[]).length) return true;
  const keys = Object.keys(value);
  // A scalar's class may keep its state private.
  if (!keys.length && 'toString' in value) return String(value) !== String(old);
  return keys.some(
    key =>
      !Object.hasOwn(old, key) || differs((value as Instance)[key], (old as Instance)[key], seen),
  );
}

// How a mutation's inputs compare with those of another. The comparison of a whole is the greatest
// of its parts'.
const SAME = 0;
const FEWER = 1;
const OTHER = 2;

function compareFields(registry: Registry, tree: BoundTree, earlier: BoundTree): number {
  const [fields, others] = [fieldsIn(tree), fieldsIn(earlier)];
  if (fields.length !== others.length) return OTHER;
  return fields.reduce((most, { definition, values, selection = [] }, i) => {
    const other = others[i]!;
    if (definition !== other.definition) return OTHER;
    return Math.max(
      most,
      compareInputs(registry, definition.args ?? [], values, other.values),
      compareFields(registry, selection, other.selection ?? []),
    );
  }, SAME);
}

function compareInputs(
  registry: Registry,
  inputs: readonly InputDefinition[],
  json: Readonly<Instance>,
  earlier: Readonly<Instance>,
): number {
  return inputs.reduce((most, { name, type, defaultValue }) => {
    const [value, old] = [json[name], earlier[name]];
    if (sameJson(value, old)) return most;
    // An input that is left out still sends its default.
    if (value === undefined) return Math.max(most, defaultValue == null ? FEWER : OTHER);
    const { inputFields } = registry.type(nameOf(type)).definition;
    if (!inputFields || !isRecord(value) || !isRecord(old)) return OTHER;
    return Math.max(most, compareInputs(registry, inputFields, value, old));
  }, SAME);
}
