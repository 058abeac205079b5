// Most objects with no key and no links, such as an issue's labels, are shown once and never looked
// at again. Records for them would take a third of the time of a large reply, so they get none yet:
//
// 1. Staging checks their JSON, and leaves it *packed* in the field that holds them.
// 2. The holder's first instance gets their instances straight from that JSON.
// 3. As soon as anything reads the holder's `values`, they are unpacked into the very records that
//    they would have had. So no other code needs to know of this.
import type { Delivery } from '../../graphql/operation/reply-reader';
import { isRoot } from '../../graphql/registry/implied-keys';
import { nullable } from '../../graphql/registry/type-ref';
import type { Instance } from '../../graphql/results/guard-class';
import { BUILT_IN_SCALARS } from '../../graphql/values/built-in-scalars';
import { toLeaf } from '../records/leaves';
import { ObjectRecord, Packed, type Value } from '../records/record';
import { innerScope } from '../records/scopes';
import type { FieldShape, ObjectShape } from '../records/shapes';
import type { StageOptions } from '../records/stage';
import { definitionsOf } from '../repository/class-repositories';
import { Unvisited } from './instance-table';

type Json = Readonly<Record<string, Value>>;

export class PackedObjects extends Packed {
  /** What `show` has made. A list is our own copy, since the user may change theirs. */
  #shown: Instance | Instance[] | undefined;

  constructor(
    readonly field: FieldShape,
    readonly shape: ObjectShape,
    readonly json: Json | Json[],
  ) {
    super();
  }

  /** Edits to the instances of a class with a repository are tracked, which takes records. */
  canShow(field: FieldShape): boolean {
    return field === this.field && field.isPlain && !this.#shown && !definitionsOf(this.shape.cls);
  }

  show(): Instance | Instance[] {
    const { shape, json } = this;
    if (!Array.isArray(json)) return (this.#shown = instanceOf(shape, json));
    const items: Instance[] = json.slice();
    for (let i = 0; i < items.length; i++) items[i] = instanceOf(shape, json[i]!);
    return (this.#shown = items).slice();
  }

  unpack(holder: ObjectRecord): Value {
    const { field, shape, json } = this;
    const scope = innerScope(holder.scope, field.node.scope);
    const shown = [this.#shown ?? []].flat();
    const recordOf = (source: Json, i: number): ObjectRecord => {
      const record = new ObjectRecord(shape.type, holder.stamp, scope);
      for (const { key, fieldKey } of shape.fields) record.values[fieldKey] = source[key];
      if (this.isLinked) record.addParent(holder);
      if (shown[i]) record.views = new Unvisited(shown[i], shape);
      return record;
    };
    return Array.isArray(json) ? json.map(recordOf) : recordOf(json, 0);
  }
}

function instanceOf({ make }: ObjectShape, json: Json): Instance {
  const instance = make();
  for (const key in json) instance[key] = json[key];
  return instance;
}

/**
 * Returns `undefined` if the JSON may still change: by a later part, or by a user who gets it in an
 * error.
 */
export function packerFor({ plan, errors, isPartial }: Delivery): StageOptions['pack'] {
  if (plan.isIncremental || isPartial || errors.length) return undefined;
  const shapes = new Map<FieldShape, ObjectShape | false>();
  return (holder, field, json) => {
    const isList = Array.isArray(json);
    // Asking for a shape notes that the position has met its type, so there must be an object.
    if (!(isList ? json[0] : json) || isList !== !!nullable(field.definition.type).ofType)
      return false;
    let shape = shapes.get(field);
    if (shape === undefined) shapes.set(field, (shape = packableShape(field)));
    if (!shape || !(isList ? areBare(shape, json) : isBare(shape, json))) return false;
    holder.rawValues[field.fieldKey] = new PackedObjects(field, shape, json as Json);
    holder.hasPacked = true;
    return true;
  };
}

/** The shape of a field's objects, if it has no key or id, and only leaves that nothing converts. */
function packableShape({
  position,
  type,
  definition: { type: ref },
}: FieldShape): ObjectShape | false {
  const { registry, keys } = position!.owner;
  const isNested = nullable(nullable(ref).ofType ?? ref).ofType;
  if (type.isAbstract || isNested || isRoot(registry, type)) return false;
  const shape = position!.shapeFor(type);
  const { fields, fieldKeys } = shape;
  const isUnconverted = ({ codec, type, isPlain }: FieldShape): boolean =>
    isPlain &&
    !!codec &&
    (!!codec.keepsStrings || codec.load === BUILT_IN_SCALARS.get(type.name)?.load);
  const hasKey = [...fieldKeys].some(fieldKey => keys.isKeyField(type, fieldKey));
  return !hasKey && fieldKeys.size === fields.length && fields.every(isUnconverted) && shape;
}

function areBare(shape: ObjectShape, rows: readonly unknown[]): boolean {
  for (const row of rows) if (!isBare(shape, row)) return false;
  return true;
}

/** Whether `json` has just these fields, in their order, and each would load as it is. */
function isBare({ fields }: ObjectShape, json: unknown): boolean {
  if (typeof json !== 'object' || !json || Array.isArray(json)) return false;
  let i = 0;
  for (const key in json) {
    const raw = (json as Json)[key];
    const field = fields[i++];
    if (field === undefined || key !== field.key || raw === undefined) return false;
    if (field.isText && typeof raw === 'string') continue;
    if (toLeaf(raw, field.definition.type, field.codec!, true) !== raw) return false;
  }
  return i === fields.length;
}
