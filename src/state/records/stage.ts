// Turns a reply into records of its own. The known records are not touched, so a reply that fails
// to load changes nothing.
import type { TypeRef } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { nullable, printType } from '../../graphql/registry/type-ref';
import type { ErrorPaths } from '../../graphql/results/error-paths';
import { Unfit, unfit } from '../../graphql/values/built-in-scalars';
import { differIn, keyOf, type Keys } from './keys';
import { toLeaf } from './leaves';
import { newStamp, type Stamp, type Write } from './order';
import { isList, jsonOfLeaf, ObjectRecord, sameValue, type Value } from './record';
import { innerScope } from './scopes';
import type { FieldShape, ObjectShape, Position } from './shapes';

export interface StageOptions {
  readonly write: Write;
  /** Whether the JSON may hold exact numbers. */
  readonly isExact: boolean;
  /** Whether parts of it are still to come. */
  readonly isPartial?: boolean;
  /** Packs a field's objects into their holder if they need no records yet, and says whether it has. */
  readonly pack?: (holder: ObjectRecord, field: FieldShape, json: unknown) => boolean;
}

/** One object of a reply, and the errors that point into it. */
export interface Part {
  readonly position: Position;
  readonly json: unknown;
  readonly errors?: ErrorPaths;
  readonly scope?: string;
}

export interface Staged {
  /** One for each part. */
  readonly roots: readonly ObjectRecord[];
  /** One for each object with a trusted key, however often the reply has it. */
  readonly keyed: readonly ObjectRecord[];
  /**
   * One record for each key that contradictory rows of the reply share. Those rows are left
   * unkeyed.
   */
  readonly contested: readonly ObjectRecord[];
}

export function stage(keys: Keys, parts: readonly Part[], options: StageOptions): Staged {
  const contested = new Map<string, ObjectRecord>();
  for (;;) {
    const known = contested.size;
    const stager = new Stager(keys, options, contested);
    const roots = parts.map(part =>
      stager.object(part.position, part.json, part.scope ?? '', part.errors),
    );
    // Contradictory rows have been merged by now, so if there were new ones, stage again with them
    // apart.
    if (contested.size === known)
      return { roots, keyed: stager.keyed, contested: [...contested.values()] };
  }
}

class Stager {
  readonly keyed: ObjectRecord[] = [];
  readonly #stamp: Stamp;
  /** Keyed records by their type, and hinted ones by their shape; then by the text of the key. */
  readonly #seen = new Map<NamedType | ObjectShape, Map<string, ObjectRecord>>();

  constructor(
    readonly keys: Keys,
    readonly options: StageOptions,
    readonly contested: Map<string, ObjectRecord>,
  ) {
    this.#stamp = newStamp(options.write);
  }

  object(position: Position, json: unknown, scope: string, errors?: ErrorPaths): ObjectRecord {
    if (typeof json !== 'object' || !json || Array.isArray(json)) unfit(position.type.name, json);
    const source = json as Record<string, unknown>;
    const shape = position.shapeFor(typeOf(position, source));
    const repeated = shape.isFlat && !errors && !scope && this.#repeated(shape, source);
    if (repeated) return repeated;
    const record = new ObjectRecord(shape.type, this.#stamp, scope);
    const { rawValues } = record;
    const { fields } = shape;
    let i = 0;
    // Replies keep the selection's order, and `for…in` reads each value without a look-up.
    for (const key in source) {
      const raw = source[key];
      const field = fields[i];
      if (field === undefined || key !== field.key) break;
      if (field.isText && typeof raw === 'string') rawValues[field.fieldKey] = raw;
      else this.#field(record, field, source, raw, errors && below(errors, key));
      i++;
    }
    // The rest, from the first field that is absent or out of order.
    for (; i < fields.length; i++) {
      const field = fields[i]!;
      this.#field(record, field, source, source[field.key], errors && below(errors, field.key));
    }
    return this.#identify(record, shape);
  }

  /**
   * A fast path: the record of an identical object earlier in the reply, such as the author of
   * every row.
   */
  #repeated(shape: ObjectShape, source: Record<string, unknown>): ObjectRecord | undefined {
    const { id } = source;
    if (typeof id !== 'string' || this.contested.size) return undefined;
    const first = (this.#seen.get(shape) ?? this.#seen.get(shape.type))?.get(id);
    if (
      !first ||
      first.stamps ||
      first.values.id !== id ||
      shape.byKey.get('id')?.fieldKey !== 'id'
    )
      return undefined;
    for (const { key, fieldKey } of shape.fields) {
      const known = first.values[fieldKey];
      if (known === undefined || source[key] !== jsonOfLeaf(known)) return undefined;
    }
    return first;
  }

  #stampWith(gap: Stamp['gap']): Stamp {
    const { write, changeLanded } = this.#stamp;
    // The mutation may have set the field to anything, so only a request sent after it can fill the
    // gap.
    return {
      write,
      changeLanded,
      staleAt: gap === 'failed' && write.kind === 'mutation' ? write.landed : -1,
      gap,
    };
  }

  #field(
    record: ObjectRecord,
    field: FieldShape,
    source: object,
    raw: unknown,
    errors?: ErrorPaths,
  ): void {
    const { key, fieldKey, codec, definition, position, node } = field;
    const isInherited =
      typeof raw === 'function' || (key === '__proto__' && !Object.hasOwn(source, key));
    if (raw === undefined || isInherited) {
      if (field.isOptional) return;
      throw new Unfit(`${record.type.name}.${key} was selected, but the reply lacks it`);
    }
    const isFirst = record.rawValues[fieldKey] === undefined;
    if (position && isFirst && this.options.pack?.(record, field, raw)) return;
    const value = codec
      ? toLeaf(raw, definition.type, codec, this.options.isExact)
      : this.#linked(position!, definition.type, raw, innerScope(record.scope, node.scope), errors);
    const isStreaming = this.options.isPartial && node.isStreamed;
    const gap = errors && hasFailed(raw, errors) ? 'failed' : isStreaming ? 'streaming' : undefined;
    if (!gap && isFirst) record.rawValues[fieldKey] = value;
    else this.#add(record, fieldKey, value, gap ? this.#stampWith(gap) : this.#stamp);
  }

  #linked(
    position: Position,
    ref: TypeRef,
    raw: unknown,
    scope: string,
    errors?: ErrorPaths,
  ): Value {
    const present = nullable(ref);
    if (raw === null) return present === ref ? null : unfit(printType(ref), raw);
    const { ofType } = present;
    if (!ofType) return this.object(position, raw, scope, errors);
    if (!Array.isArray(raw)) return unfit(printType(ref), raw);
    const items = raw.slice() as Value[];
    for (let i = 0; i < items.length; i++)
      items[i] = this.#linked(position, ofType, items[i], scope, errors && below(errors, i));
    return items;
  }

  /**
   * Sets a record's identity. If the reply has had its key before, merges it into that first
   * record.
   */
  #identify(record: ObjectRecord, shape: ObjectShape): ObjectRecord {
    const { type, scope } = record;
    const { keys, id, hasHint } = this.keys.identityOf(type);
    for (let i = 0; i < keys.length; i++) {
      const own = keyOf(record, keys[i]!);
      if (own === undefined) continue;
      const text = i || scope ? `\0${i}${scope} ${own}` : own;
      if (this.contested.size && this.contested.has(`${type.name} ${text}`)) return record;
      if (this.keys.isRepeated(type, own)) return record;
      record.identity = 'key';
      const first = this.#first(type, text, record);
      if (first === record) this.keyed.push(record);
      else if (!this.#absorb(first, record)) this.contested.set(`${type.name} ${text}`, record);
      return first;
    }
    const hint = hasHint ? keyOf(record, id!) : undefined;
    if (hint === undefined || this.keys.isRepeated(type, hint)) return record;
    record.identity = 'hint';
    if (shape.isFlat && !scope) this.#first(shape, hint, record);
    return record;
  }

  #first(kind: NamedType | ObjectShape, text: string, record: ObjectRecord): ObjectRecord {
    let seen = this.#seen.get(kind);
    if (!seen) this.#seen.set(kind, (seen = new Map()));
    return seen.get(text) ?? (seen.set(text, record), record);
  }

  /** Copies the fields of `second` into `first`. Returns false if they contradict each other. */
  #absorb(first: ObjectRecord, second: ObjectRecord): boolean {
    for (const fieldKey in second.values)
      if (!this.#add(first, fieldKey, second.values[fieldKey]!, second.stampOf(fieldKey)))
        return false;
    return true;
  }

  /** Adds a value to a field that the reply may have brought already. False if the two contradict each other. */
  #add(record: ObjectRecord, fieldKey: string, value: Value, stamp: Stamp): boolean {
    const known = record.values[fieldKey];
    if (known !== undefined && stamp.gap) return true;
    const isOpen = known === undefined || record.stampOf(fieldKey).gap;
    const joined = isOpen || known === value ? value : this.#join(known, value);
    if (joined === undefined) return false;
    record.values[fieldKey] = joined;
    record.setStamp(fieldKey, stamp);
    return true;
  }

  #join(a: Value, b: Value): Value | undefined {
    if (isList(a) && isList(b)) {
      const items =
        a.length === b.length ? a.map((item, i) => this.#join(item, b[i]!)) : [undefined];
      return items.includes(undefined) ? undefined : (items as Value[]);
    }
    if (a === b || !(a instanceof ObjectRecord && b instanceof ObjectRecord))
      return sameValue(a, b) ? a : undefined;
    if (a.type !== b.type) return undefined;
    if (a.identity === 'key' && b.identity === 'key')
      return this.keys.of(a.type).some(key => differIn(a, b, key)) ? undefined : a;
    // In one reply a field holds one object, even if only one selection of it has its key.
    const [main, other] = b.identity === 'key' || a.identity === 'none' ? [b, a] : [a, b];
    // Copy a hinted record first: other parents may share it, and the new fields may not be true of
    // theirs.
    const joined = main.identity === 'hint' ? main.copy() : main;
    return this.#absorb(joined, other) ? joined : undefined;
  }
}

/** An error with no path may be about any null. */
function below(errors: ErrorPaths, step: string | number): ErrorPaths | undefined {
  return errors.at(step) ?? (errors.isEnd ? errors : undefined);
}

/** Whether an error has left a null in place of a value, or of an item of a list. */
function hasFailed(raw: unknown, errors: ErrorPaths | undefined): boolean {
  if (!errors || !Array.isArray(raw)) return !!errors && raw === null;
  return raw.some((item, i) => hasFailed(item, below(errors, i)));
}

function typeOf({ type, owner }: Position, source: Record<string, unknown>): NamedType {
  if (!type.isAbstract) return type;
  const name = source.__typename;
  if (typeof name !== 'string') throw new Unfit(`A value of ${type.name} lacks its __typename`);
  // A type that the server added after the schema was read is treated as the abstract type.
  return type.possible.has(name) ? owner.registry.type(name) : type;
}
