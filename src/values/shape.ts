import type { Class } from '../decorators/metadata';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import type { CheckedField } from '../selection/checked-tree';

/** What a loaded object was loaded as. It lives on the prototype, so objects stay plain data. */
export interface Shape {
  readonly registry: Registry;
  /** Its object type, or the abstract type if the schema does not know the object's own. */
  readonly type: NamedType;
  /** The classes that the selection named for it, in order. */
  readonly classes: readonly Class[];
  /** The selected fields, by key. */
  readonly fields: ReadonlyMap<string, Pick<CheckedField, 'name' | 'definition'>>;
}

export const SHAPE = Symbol('shape');

/** Nothing for a value that was not loaded from a reply. */
export function shapeOf(value: unknown): Shape | undefined {
  return (value as { [SHAPE]?: Shape } | null | undefined)?.[SHAPE];
}
