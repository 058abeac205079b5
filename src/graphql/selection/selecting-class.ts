import {
  type Class,
  type ClassSelection,
  declarationOf,
  type FieldDeclaration,
  originOf,
  recordSelection,
  selectedBy,
} from '../decorators/metadata';
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { buildTree, isClass } from './build-tree';
import { ANY_VALUE } from './parameters';
import type { FieldNode, FragmentNode, Tree } from './tree';

type Build = (builder: unknown, values?: object) => unknown;

/** A subclass of `parent` that selects `build`, and whatever `parent` was made to select. */
export function selectingClass(parent: Class, build: unknown): Class {
  const type = declarationOf(parent)!.name;
  const hasParameters = typeof build === 'function' && !isClass(build) && build.length > 1;
  const cls = subclass(
    parent,
    () => {
      const inherited = selectedBy<Tree>(parent);
      const treeFor = (values?: object): Tree => [
        ...(inherited?.treeFor?.(values) ?? inherited?.tree ?? []),
        ...buildTree(
          hasParameters ? (_: unknown) => (build as Build)(_, values) : build,
          [type],
          DEFAULT_MAX_DEPTH,
        ),
      ];
      return hasParameters || inherited?.treeFor
        ? outline(type, treeFor)
        : selectionFrom(type, treeFor({}));
    },
    // Stored results refer to a class by name, so it needs one even if the user never subclasses
    // it.
    (): string => `${parent.name}(${keysOf(cls)})`,
  );
  return cls;
}

export function subclass(
  parent: Class,
  read: () => ClassSelection<Tree>,
  name: () => string,
): Class {
  const cls = class extends (parent as new () => object) {};
  let selection: ClassSelection<Tree> | undefined;
  // Built on first use, so that the selection may refer to a class that is declared later.
  recordSelection(cls, () => (selection ??= read()));
  return Object.defineProperty(cls, 'name', { get: name });
}

/** The fields and classes that a class with parameters names, as far as they show without values. */
function outline(type: string, treeFor: (values?: object) => Tree): ClassSelection<Tree> {
  let tree: Tree = [];
  try {
    tree = treeFor(ANY_VALUE);
  } catch {
    // The function needs real values, or has a mistake that is reported where the class is used.
  }
  return {
    ...selectionFrom(type, tree, true),
    // `snugql check` would take the made-up arguments for real ones.
    tree: [{ kind: 'field', name: '__typename' }],
    // Other values may use other classes.
    used: [],
    treeFor,
  };
}

export function selectionFrom(type: string, tree: Tree, isOutline?: boolean): ClassSelection<Tree> {
  const fields = new Map<string, FieldDeclaration>();
  for (const { name, alias: property = name, args, selection = [] } of ownFields(type, tree)) {
    const classes = selection.flatMap(node =>
      node.kind === 'fragment' && !node.selection ? classOf(node) : [],
    );
    const hasParameters = isOutline && !!args;
    fields.set(property, { property, name, args, classes: () => classes, hasParameters });
  }
  return { tree, fields, classes: classesIn(tree), used: usedIn(type, tree) };
}

/** The class that a fragment loads its objects as, if it names one. */
function classOf({ on }: FragmentNode): Class[] {
  return typeof on === 'function' && on !== ANY_VALUE ? [originOf(on)] : [];
}

/**
 * The top-level fields of a tree that are selected for every object of `type`, whatever its
 * subtype.
 */
function ownFields(type: string, tree: Tree): FieldNode[] {
  return tree.flatMap(node => {
    if (node.kind !== 'fragment') return node.kind === 'field' ? [node] : [];
    const on = declarationOf(node.on)?.name ?? node.on ?? type;
    return on === type ? ownFields(type, node.selection ?? []) : [];
  });
}

function usedIn(type: string, tree: Tree): Class[] {
  return tree.flatMap(node => {
    if (node.kind !== 'fragment') return [];
    if (typeof node.on === 'function') return classOf(node);
    return (node.on ?? type) === type ? usedIn(type, node.selection ?? []) : [];
  });
}

function classesIn(tree: Tree): Class[] {
  return tree.flatMap(node => [
    ...(node.kind === 'fragment' ? classOf(node) : []),
    ...(node.kind === 'directive' ? [] : classesIn(node.selection ?? [])),
  ]);
}

function keysOf(cls: Class): string {
  try {
    return [...selectedBy(cls)!.fields.keys()].join(', ');
  } catch {
    // The mistake is reported where the class is used.
    return '';
  }
}
