import { isProduction } from '../../platform';
import { type Class, fieldsOf, originOf } from '../decorators/metadata';
import type { FieldDefinition } from '../registry/introspection';
import { describeKind, type NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import {
  checkDepth,
  checkSize,
  NoSuchField,
  refuseSelection,
  SelectionError,
  SelectionRequired,
  SelectionsNotSupported,
  typedOverflow,
} from '../registry/selection-errors';
import { didYouMean } from '../../core/http/suggest';
import { nameOf, printType } from '../registry/type-ref';
import type { Dumper } from '../values/dump';
import { codecOf, lacks } from '../values/leaf-codec';
import { ArgumentChecker } from './check-arguments';
import {
  type CheckedField,
  type CheckedFragment,
  type CheckedTree,
  fieldsByKey,
} from './checked-tree';
import { below, selectionOf, type Trail } from './class-selection';
import { checkMerging } from './merging';
import type { FieldNode, FragmentNode, Tree } from './tree';

type Keys = readonly string[];

/** Rewrites a field before it is checked, wherever a builder, fragment or class selects it. */
export type Adjust = (node: FieldNode, definition: FieldDefinition, path: Keys) => FieldNode;

export const CONDITION_AT_ROOT = 'A subscription cannot have @skip or @include at its root';

/** Checks the selections of one operation against the schema. */
export class Checker {
  readonly registry: Registry;
  readonly arguments: ArgumentChecker;
  /** The fields of classes that a server accepts only under an alias. */
  readonly clashing = new Set<CheckedField>();
  #fields = 0;
  #pairs = 0;
  // Fields that share a key are compared in pairs, which is quadratic, so the pairs are limited
  // too.
  readonly #countPair = (): void => checkSize(++this.#pairs / 10, this.registry.maxFields);

  constructor(
    dumper: Dumper,
    readonly adjust?: Adjust,
  ) {
    this.registry = dumper.registry;
    this.arguments = new ArgumentChecker(dumper);
  }

  /** The whole selection of one object. */
  object(type: NamedType, tree: Tree, path: Keys, trail: Trail = []): CheckedTree {
    checkDepth('selection', path.length, this.registry.maxDepth, path);
    let checked: (CheckedField | CheckedFragment)[];
    try {
      checked = this.#nodes(type, tree, path, trail);
    } catch (error) {
      // Nested fragments do not lengthen the path, so they can overflow the stack despite
      // `maxDepth`.
      throw typedOverflow(error);
    }
    if (type.isAbstract && !checked.some(isPlainTypename)) {
      checked.unshift(this.#field(type, { kind: 'field', name: '__typename' }, path, trail));
    }
    checkMerging(checked, path, this.clashing, this.#countPair);
    return checked;
  }

  #nodes(
    parent: NamedType,
    tree: Tree,
    path: Keys,
    trail: Trail,
    cls?: Class,
  ): (CheckedField | CheckedFragment)[] {
    if (!tree.length) {
      const cause = new SelectionRequired(`Nothing is selected of ${parent.name}`);
      throw new SelectionError(cause, path, cls && ` Give ${cls.name} a @Field().`);
    }
    return tree.map(node => {
      const inner = cls ? below(trail, cls, node) : trail;
      if (node.kind === 'fragment') return this.#fragment(parent, node, path, inner);
      if (node.kind === 'directive')
        refuseSelection('$directive must follow a field or fragment', path);
      return this.#field(parent, node, path, inner);
    });
  }

  #field(parent: NamedType, given: FieldNode, at: Keys, trail: Trail): CheckedField {
    checkSize(++this.#fields, this.registry.maxFields);
    const { name, alias: key = name } = given;
    const cls = trail.at(-1)?.[0];
    const definition = this.registry.field(parent, name);
    if (!definition) throw this.#noSuchField(parent, name, at);
    const path = [...at, key];
    if (key === '__typename' && name !== key)
      refuseSelection('"__typename" cannot be an alias', path);

    const node = this.adjust?.(given, definition, path) ?? given;
    const owner = `${parent.name}.${name}`;
    const args = this.arguments.arguments(owner, definition.args, node.args, path);
    const directives = this.arguments.directives(node.directives, 'FIELD', path);
    const type = this.registry.type(nameOf(definition.type));
    let tree = node.selection;
    if (type.isLeaf && tree) {
      const cause = `${owner} is ${printType(definition.type)}, which has no fields to select`;
      throw new SelectionError(new SelectionsNotSupported(cause), path);
    }
    if (type.isLeaf) checkLoadable(this.registry, type, path);
    else if (!tree) {
      if (!cls || !this.registry.defaults.has(type.name)) {
        const cause = `${owner} is ${printType(definition.type)}, which needs a selection`;
        const hint =
          cls && fieldsOf(cls).has(key)
            ? ` Name the class of ${cls.name}.${key} with @Field(() => Class).`
            : ` Pass it a class or a function, as in ${name}(_ => _.__typename).`;
        throw new SelectionError(new SelectionRequired(cause), path, hint);
      }
      tree = [{ kind: 'fragment', on: type.name }];
    }
    const selection = tree && this.object(type, tree, path, trail);
    return { kind: 'field', key, cls, name, parent, definition, args, directives, selection };
  }

  #fragment(parent: NamedType, node: FragmentNode, path: Keys, trail: Trail): CheckedFragment {
    const { registry } = this;
    const { on = parent.name } = node;
    const type = typeof on === 'function' ? registry.binding(on).type : this.type(on, path);
    if (!parent.overlaps(type)) {
      const subject = typeof on === 'function' ? `${on.name} stands for ${type.name}, and a` : 'A';
      refuseSelection(`${subject} value of ${parent.name} is never of type ${type.name}`, path);
    }
    let cls = typeof on === 'function' ? on : undefined;
    let selection: CheckedTree;
    if (node.selection) selection = this.#nodes(type, node.selection, path, trail);
    else {
      cls ??= registry.defaults.get(type.name);
      const implied = cls ? registry.binding(cls).implied : [];
      const fields: Tree =
        cls && !implied.length
          ? selectionOf(cls, trail, path)
          : implied.map(name => ({ kind: 'field', name }));
      selection = this.#nodes(type, fields, path, trail, cls);
    }
    // The values from `$with` are in the arguments by now, so the original class is used, and all
    // values share its loader.
    cls &&= originOf(cls);
    const directives = this.arguments.directives(node.directives, 'INLINE_FRAGMENT', path);
    return { kind: 'fragment', on: type === parent ? undefined : type, cls, directives, selection };
  }

  /** The type that a fragment names. */
  type(name: string, path: Keys): NamedType {
    const type = this.registry.find(name);
    if (!type) {
      const hint = didYouMean(String(name), this.registry.definitions.keys());
      refuseSelection(
        `The schema has no type "${String(name)}"`,
        path,
        hint + this.registry.sliceAdvice,
      );
    }
    if (type.isLeaf || type.kind === 'INPUT_OBJECT') {
      refuseSelection(`${name} is ${describeKind(type.kind)}, which has no fields to select`, path);
    }
    return type;
  }

  /** A subscription always has one root field, which is not for introspection (spec, 5.2.4.1). */
  singleRoot(tree: CheckedTree, path: Keys): void {
    if (hasCondition(tree)) refuseSelection(CONDITION_AT_ROOT, path);
    const [first, ...others] = fieldsByKey(tree).values();
    if (others.length || first![0]!.name.startsWith('__')) {
      refuseSelection('A subscription selects exactly one of its own fields', path);
    }
  }

  #noSuchField(parent: NamedType, name: string, path: Keys): SelectionError {
    const hint = isProduction ? '' : suggestField(this.registry, parent, name);
    const cause = new NoSuchField(`${parent.name} has no field "${name}"`);
    return new SelectionError(cause, path, hint + this.registry.sliceAdvice, name);
  }
}

function suggestField(registry: Registry, parent: NamedType, name: string): string {
  const member = [...parent.possible].find(type => registry.find(type)?.fields.has(name));
  return member
    ? ` Did you mean $on('${member}', _ => _.${name})?`
    : didYouMean(name, parent.fields.keys());
}

export function checkLoadable(registry: Registry, leaf: NamedType, path: Keys): void {
  if (!codecOf(registry, leaf).load) refuseSelection(lacks(registry, leaf, 'load'), path);
}

function hasCondition(tree: CheckedTree): boolean {
  return tree.some(
    node =>
      node.directives.some(({ name }) => name === 'skip' || name === 'include') ||
      (node.kind === 'fragment' && hasCondition(node.selection)),
  );
}

function isPlainTypename(node: CheckedTree[number]): boolean {
  return node.kind === 'field' && node.key === '__typename' && !node.directives.length;
}
