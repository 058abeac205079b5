// A selection that fits the schema, with its values dumped. Printers and loaders read this.
import type { Class } from '../decorators/metadata';
import type { FieldDefinition, TypeRef } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';

export interface CheckedArgument {
  readonly name: string;
  readonly type?: TypeRef;
  /** The value as JSON. */
  readonly value: unknown;
  /** The variable that carries it; without one it is written into the document. */
  readonly variable?: string;
}

export interface CheckedDirective {
  readonly name: string;
  readonly args: readonly CheckedArgument[];
}

export interface CheckedField {
  readonly kind: 'field';
  /** The alias, or else the name. */
  readonly key: string;
  /** The alias that stands in for `key` in the document and the raw reply, if it needs one. */
  wireKey?: string;
  /** The class that selects it, unless a builder or a document does. */
  readonly cls?: Class;
  readonly name: string;
  readonly parent: NamedType;
  readonly definition: FieldDefinition;
  readonly args: readonly CheckedArgument[];
  readonly directives: readonly CheckedDirective[];
  readonly selection?: CheckedTree;
  /** Whether a store added this field as a key. A reply that lacks it still counts as complete. */
  readonly isAdded?: boolean;
}

export interface CheckedFragment {
  readonly kind: 'fragment';
  /** Absent when it would only repeat the enclosing type. */
  readonly on?: NamedType;
  /** The class that matching objects are loaded as. */
  readonly cls?: Class;
  readonly directives: readonly CheckedDirective[];
  readonly selection: CheckedTree;
}

export type CheckedTree = readonly (CheckedField | CheckedFragment)[];

/** The fields of a selection and of all its fragments, grouped by key. */
export function fieldsByKey(
  tree: CheckedTree,
  groups = new Map<string, CheckedField[]>(),
): Map<string, CheckedField[]> {
  for (const node of tree) {
    if (node.kind === 'fragment') fieldsByKey(node.selection, groups);
    else if (!groups.get(node.key)?.push(node)) groups.set(node.key, [node]);
  }
  return groups;
}
