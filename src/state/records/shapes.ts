// A selection as it applies to one object type: the loader's plan of it, with the field key of each field.
import type { Class } from '../../graphql/decorators/metadata';
import { idOf } from '../../graphql/operation/loader-cache';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import type { Unselected } from '../../graphql/registry/schema-options';
import { nullable } from '../../graphql/registry/type-ref';
import type { Branch, Presence } from '../../graphql/results/collect-fields';
import type { Guard, Instance } from '../../graphql/results/guard-class';
import { type FieldPlan, type ObjectPlan, planObject } from '../../graphql/results/object-plan';
import { BoundedCache } from '../../graphql/values/bounded-cache';
import { type BoundTree, signatureOf } from './bind';
import type { Keys } from './keys';

export interface FieldShape extends FieldPlan<BoundTree> {
  readonly fieldKey: string;
  /** For an object, or a list of them. */
  readonly position: Position | undefined;
  /** Whether a loaded value needs nothing but to be assigned. */
  readonly isPlain: boolean;
  /**
   * Whether a string in a reply needs no conversion, and no other field of the shape has its field
   * key.
   */
  readonly isText: boolean;
}

export interface ObjectShape extends Pick<ObjectPlan, 'guard' | 'loadedAs'> {
  readonly type: NamedType;
  /** The class that its instances show. */
  readonly cls: Class;
  readonly fields: readonly FieldShape[];
  readonly byKey: ReadonlyMap<string, FieldShape>;
  readonly fieldKeys: ReadonlySet<string>;
  readonly hasTransform: boolean;
  /** Whether it selects nothing but leaves. */
  readonly isFlat: boolean;
  readonly make: () => Instance;
}

/** One place in a selection, whose value may be of several object types. */
export class Position {
  readonly #shapes = new Map<NamedType, ObjectShape>();
  #last: ObjectShape | undefined;

  constructor(
    readonly owner: Shapes,
    readonly type: NamedType,
    readonly branches: readonly Branch<BoundTree>[],
    /** The classes that the parent's class names for this field. */
    readonly declared: readonly Class[],
    readonly signature: string,
  ) {}

  shapeFor(type: NamedType): ObjectShape {
    if (this.#last?.type === type) return this.#last;
    let shape = this.#shapes.get(type);
    if (!shape) this.#shapes.set(type, (shape = this.owner.shape(type, this)));
    return (this.#last = shape);
  }

  /** The shapes of the object types that have occurred here so far. */
  get shapes(): ObjectShape[] {
    return [...this.#shapes.values()];
  }

  /** A position that selects everything that this one or `other` does. */
  union(other: Position): Position {
    if (other.signature === this.signature) return this;
    return this.owner.position(this.type, [...this.branches, ...other.branches], this.declared);
  }
}

/** Makes and caches shapes. Equal selections get the same shape, and so share snapshots. */
export class Shapes {
  readonly #positions = new BoundedCache<Position>();
  readonly #shapes = new BoundedCache<ObjectShape>();

  constructor(
    readonly registry: Registry,
    readonly keys: Keys,
    readonly unselected?: Unselected,
  ) {}

  /** The position at the top of `tree`. It also learns the keys that the tree's classes declare. */
  top(type: NamedType, tree: BoundTree): Position {
    this.keys.learnAll(tree);
    return this.position(type, [{ tree, optional: false }], []);
  }

  position(type: NamedType, all: Position['branches'], declared: readonly Class[]): Position {
    const branches = new Map(all.map(b => [`${b.optional ? '?' : ''}${signatureOf(b.tree)}`, b]));
    const signature = `${declared.map(idOf).join()}<${[...branches.keys()].join('|')}>`;
    return this.#positions.get(
      type,
      signature,
      () => new Position(this, type, [...branches.values()], declared, signature),
    );
  }

  shape(type: NamedType, { branches, declared }: Position): ObjectShape {
    const plan = planObject(this.registry, type, branches, declared, presenceOf, this.unselected);
    const { guard, loadedAs } = plan;
    const fields = plan.fields.map(field => this.#field(type, guard, field, plan.fields));
    const signature = [
      loadedAs.classes.map(idOf),
      [...loadedAs.fields.keys()],
      ...fields.map(
        f => `${f.isOptional} ${f.node.isStreamed} ${f.key}:${f.fieldKey} ${f.position?.signature}`,
      ),
    ].join('\n');
    return this.#shapes.get(type, signature, () => ({
      type,
      guard,
      cls: guard.cls.prototype.constructor,
      loadedAs,
      fields,
      byKey: new Map(fields.map(field => [field.key, field])),
      fieldKeys: new Set(fields.map(field => field.fieldKey)),
      hasTransform: fields.some(field => field.transform),
      isFlat: fields.every(field => field.codec),
      make: plan.maker(),
    }));
  }

  #field(
    owner: NamedType,
    guard: Guard,
    field: FieldPlan<BoundTree>,
    all: readonly FieldPlan<BoundTree>[],
  ): FieldShape {
    const { name, fieldKey, context } = field.node;
    const isAlone = all.every(other => other === field || other.node.name !== name);
    return {
      // Key fields leave out the context, so that an object has the same identity in every context.
      fieldKey: context && !this.keys.isKeyField(owner, name) ? fieldKey + context : fieldKey,
      position: field.codec ? undefined : this.position(field.type, field.branches, field.declared),
      // A class's own accessor has no guard, and its setter may throw.
      isPlain: !field.isOneWay && guard.names.has(field.key),
      isText: isAlone && !!field.codec?.keepsStrings && !nullable(field.definition.type).ofType,
      // Spread last, for speed: see the comment in `planObject`.
      ...field,
    };
  }
}

/** With its variables filled in, `@include` and `@skip` are settled. */
function presenceOf(node: BoundTree[number]): Presence {
  if (node.isOff) return 'off';
  return node.isDeferred || (node.kind === 'field' && node.isAdded) ? 'optional' : 'sure';
}
