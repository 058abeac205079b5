// Turns the values that a user gives to a draft, which have the types of a snapshot's properties,
// into edits of records.
import { UsageError } from '../../../core/http/errors';
import { redactError } from '../../../core/http/redact';
import { tick } from '../../../graphql/operation/tag';
import type { FieldDefinition, TypeRef } from '../../../graphql/registry/introspection';
import type { NamedType } from '../../../graphql/registry/named-type';
import { didYouMean } from '../../../core/http/suggest';
import { isRequired, nameOf, nullable, printType } from '../../../graphql/registry/type-ref';
import { toJson, describeValue, isRecord } from '../../../graphql/values/json-value';
import { type Codec, codecOf } from '../../../graphql/values/leaf-codec';
import { shapeOf, heldKeys } from '../../../graphql/values/shape';
import { toLeaf, toLeafJson } from '../../records/leaves';
import { UNKNOWN } from '../../records/order';
import { isList, ObjectRecord, resolve, sameValue, type Value } from '../../records/record';
import type { Records } from '../../records/records';
import { innerScope } from '../../records/scopes';
import type { FieldShape, ObjectShape, Position } from '../../records/shapes';
import { ownReplies } from '../snapshots/own-reply';
import type { FieldEdit } from './field-edits';
import { knownRecord, recordOfSnapshot, recordsWithHintOf, recordWithKeyOf } from './objects';

type Target = Pick<FieldShape, 'fieldKey' | 'definition' | 'position'> &
  Partial<Pick<FieldShape, 'node'>>;

/** The field that a value is for. */
interface Destination {
  readonly target: Target;
  /** `Type.property`, for error messages. */
  readonly name: string;
  readonly scope: string;
}

export class DraftValues {
  /** The edits for objects that are nested in the values. */
  readonly edits: FieldEdit[] = [];

  constructor(readonly records: Records) {}

  /**
   * The edits that set `values` on `record`. Their keys are those of `shape`, or else the type's
   * fields.
   */
  editsOf(record: ObjectRecord, shape: ObjectShape | undefined, values: unknown): FieldEdit[] {
    const { type } = record;
    if (!isRecord(values)) {
      throw new UsageError(
        `A draft takes the values of a ${type.name} as an object, not ${describeValue(values)}.`,
      );
    }
    return (shapeOf(values) ? heldKeys(values) : Object.keys(values))
      .filter(key => key !== '__typename' && values[key] !== undefined)
      .map(key => {
        const target = this.#target(type, shape, key);
        const { fieldKey, definition, node } = target;
        const at = {
          target,
          name: `${type.name}.${key}`,
          scope: innerScope(record.scope, node?.scope),
        };
        return {
          record,
          fieldKey,
          value: this.#value(values[key], definition.type, at, record.values[fieldKey]),
          madeAt: tick(),
        };
      });
  }

  /** Returns the record for a snapshot or an object literal, and adds edits for any new values. */
  object(
    given: unknown,
    declared: NamedType,
    position: Position | undefined,
    scope: string,
  ): ObjectRecord {
    const { records } = this;
    const shown = recordOfSnapshot(given);
    const named = isRecord(given)
      ? (shown?.type.name ?? shapeOf(given)?.type.name ?? given.__typename)
      : undefined;
    const type = named === undefined ? declared : records.registry.find(String(named));
    if (!type || type.isAbstract || !declared.includes(type)) {
      throw new UsageError(
        `A draft needs an object of type ${declared.name} here${named === undefined ? ', with its __typename' : `, not ${String(named)}`}.`,
      );
    }
    // A snapshot from another scope, such as another locale, gives only its key. Its values may not
    // hold in this scope.
    const copy = shown && shown.scope !== scope && recordWithKeyOf(records, shown, scope);
    if (copy) return copy;
    const known = shown && knownRecord(records, shown);
    // This snapshot's record is in the store already, and may have newer values than it shows.
    if (known && known === shown) return known;

    const made = new ObjectRecord(type, UNKNOWN, scope);
    const edits =
      shown && ownReplies.has(shown.stamp.write)
        ? this.#editsFrom(shown, made)
        : this.editsOf(made, position?.shapeFor(type), given);
    const written = made.copy();
    // The key is taken from the record, since the snapshot may not have selected it.
    for (const key in shown?.values)
      if (records.keys.isKeyField(type, key)) written.values[key] = shown.values[key];
    for (const { fieldKey, value } of edits) written.values[fieldKey] = value;
    const record = recordWithKeyOf(records, written) ?? this.#hinted(written, made);
    for (const edit of edits) {
      // A result that was loaded elsewhere may be older than what the store has.
      const value = record.values[edit.fieldKey];
      if (
        value === undefined ||
        !(shapeOf(given) || (record.identity === 'hint' && sameValue(value, edit.value)))
      )
        this.edits.push({ ...edit, record });
    }
    return record;
  }

  /**
   * Copies an object from a mutation's or an event's result. Objects with keys were recorded with
   * that reply, so only those without are copied.
   */
  #editsFrom(shown: ObjectRecord, record: ObjectRecord): FieldEdit[] {
    const own = (value: Value): Value => {
      if (isList(value)) return value.map(own);
      if (!(value instanceof ObjectRecord)) return value;
      const keyed = recordWithKeyOf(this.records, resolve(value));
      const made = keyed ?? new ObjectRecord(value.type, UNKNOWN, value.scope);
      if (!keyed) this.edits.push(...this.#editsFrom(resolve(value), made));
      return made;
    };
    if (recordWithKeyOf(this.records, shown)?.isConfirmed) return [];
    return Object.entries(shown.values).map(([fieldKey, value]) => ({
      record,
      fieldKey,
      value: own(value!),
      madeAt: tick(),
    }));
  }

  /**
   * Returns a known record that has the same hint and values as `written`. If there is none, gives
   * `made` that hint and returns it.
   */
  #hinted(written: ObjectRecord, made: ObjectRecord): ObjectRecord {
    const { keys, index } = this.records;
    const { id: [name] = [], hasHint } = keys.identityOf(made.type);
    const id = keys.idOf(written);
    if (id === undefined) return made;
    const agrees = ({ values, scope }: ObjectRecord): boolean =>
      scope === made.scope &&
      Object.entries(written.values).every(([key, value]) => sameValue(values[key], value));
    const known = recordsWithHintOf(this.records, written).findLast(agrees);
    made.values[name!] = written.values[name!];
    if (known || !hasHint || keys.isRepeated(made.type, id)) return known ?? made;
    made.identity = 'hint';
    index.add(made);
    return made;
  }

  #target(type: NamedType, shape: ObjectShape | undefined, key: string): Target {
    const field = shape?.byKey.get(key);
    if (field?.transform)
      throw new UsageError(`A draft cannot set ${type.name}.${key}, which has a @Transform.`);
    if (field) return field;
    const definition: FieldDefinition | undefined = type.fields.get(key);
    if (!definition) {
      const known = [...(shape?.byKey.keys() ?? []), ...type.fields.keys()];
      throw new UsageError(
        `${type.name} has no field or property "${key}".${didYouMean(key, known)}${this.records.registry.sliceAdvice}`,
      );
    }
    if (definition.args?.some(isRequired)) {
      throw new UsageError(
        `${type.name}.${key} needs arguments, so a draft sets it through a class that declares them.`,
      );
    }
    return { fieldKey: key, definition, position: undefined };
  }

  /** @param held The field's current value. */
  #value(given: unknown, ref: TypeRef, at: Destination, held?: Value): Value {
    const { registry, keys } = this.records;
    const { target, name, scope } = at;
    const type = registry.type(nameOf(ref));
    if (type.isLeaf) return leaf(given, ref, codecOf(registry, type), name, registry.maxDepth);
    const { ofType } = nullable(ref);
    if (given === null ? ref.kind === 'NON_NULL' : !!ofType !== Array.isArray(given)) {
      throw new UsageError(
        `${name} is ${printType(ref)}, which cannot be ${describeValue(given)}.`,
      );
    }
    if (given === null) return null;
    const isPatch =
      isRecord(given) &&
      !shapeOf(given) &&
      held instanceof ObjectRecord &&
      (given.__typename ?? held.type.name) === held.type.name;
    // An object with no key or hint is patched: it keeps the fields that are not given.
    if (isPatch && !keys.of(held.type).length && !keys.identityOf(held.type).hasHint) {
      this.edits.push(...this.editsOf(held, target.position?.shapeFor(held.type), given));
      return held;
    }
    return ofType
      ? (given as unknown[]).map(item => this.#value(item, ofType, at))
      : this.object(given, type, target.position, scope);
  }
}

function leaf(given: unknown, ref: TypeRef, codec: Codec, place: string, maxDepth: number): Value {
  try {
    if (!codec.dump) throw new TypeError('Its scalar has no "dump"');
    // An Int beyond 32 bits cannot be sent, but a server may have returned one, so it can be
    // stored.
    const dump = typeof given === 'number' && codec.store ? codec.store : codec.dump;
    return toLeaf(
      toLeafJson(given, ref, item => toJson(dump(item), [], maxDepth)),
      ref,
      codec,
      true,
    );
  } catch (thrown) {
    const cause = redactError(thrown, given);
    throw new UsageError(`A draft cannot set ${place}: ${cause.message}.`, { cause });
  }
}
