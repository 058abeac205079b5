// What a builder records, before any schema has seen it.
import type { Class } from '../decorators/metadata';

export type Arguments = Readonly<Record<string, unknown>>;

export interface DirectiveNode {
  readonly name: string;
  readonly args?: Arguments;
}

export interface FieldNode<Nested = Tree> {
  readonly kind: 'field';
  readonly name: string;
  readonly alias?: string;
  readonly args?: Arguments;
  readonly directives?: readonly DirectiveNode[];
  readonly selection?: Nested;
}

export interface FragmentNode<Nested = Tree> {
  readonly kind: 'fragment';
  /** A class is both the type condition and what matching objects are loaded as. */
  readonly on?: string | Class;
  readonly directives?: readonly DirectiveNode[];
  /** Without one, the fields are those of the class. */
  readonly selection?: Nested;
}

/** A directive that follows no field, which only an operation can have. */
export interface OperationDirectiveNode extends DirectiveNode {
  readonly kind: 'directive';
}

export type TreeNode<Nested = Tree> =
  FieldNode<Nested> | FragmentNode<Nested> | OperationDirectiveNode;

// An interface, because a type alias cannot be its own default argument.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Tree extends ReadonlyArray<TreeNode> {}

/** The key under which a finished selection holds its tree. */
export const TREE = Symbol('tree');

export function isName(text: unknown): text is string {
  return typeof text === 'string' && /^[_A-Za-z]\w*$/.test(text);
}
