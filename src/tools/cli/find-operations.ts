import type { Class } from '../../graphql/decorators/metadata';
import { GraphQLQuery } from '../../graphql/operation/graphql-query';
import { Operation } from '../../graphql/operation/operation';
import type { Plan, Selected } from '../../graphql/operation/plan';
import { templates } from '../../graphql/operation/prepared-templates';
import { connectionSources } from '../../graphql/paging/connection-source';
import { SchemaError } from '../../graphql/registry/errors';
import {
  NoSuchArgument,
  NoSuchField,
  SelectionRequired,
  SelectionsNotSupported,
} from '../../graphql/registry/selection-errors';
import { buildTree, isClass } from '../../graphql/selection/build-tree';
import { Checker } from '../../graphql/selection/check';
import type { CheckedTree } from '../../graphql/selection/checked-tree';
import { Dumper } from '../../graphql/values/dump';
import { RepositoryDefinition } from '../../state/repository/definition';
import type { Parts } from '../../state/repository/repository-types';
import { exportedValues } from './exported-values';
import { withoutVariables, withStandIns } from './stand-ins';

/** An operation as the module's own schema has built it, or else as text. */
export interface FoundOperation {
  /** Its dotted name among the module's exports. */
  readonly name: string;
  readonly kind: Plan['kind'];
  readonly source: Pick<Selected, 'registry' | 'tree'> | string;
  /** Whether it has the arguments that it is sent with, and no stand-ins. */
  readonly isExact: boolean;
}

export interface FoundOperations {
  readonly operations: FoundOperation[];
  /** The classes that the operations and repositories use, which the module need not export. */
  readonly classes: Class[];
  /** The errors of operations that do not fit even the module's own schema. */
  readonly broken: string[];
  readonly unchecked: string[];
}

export const BUILDING_PARTS = ['list', 'findMany', 'create', 'update', 'remove'] as const;
/** Errors that are certainly the user's mistake, and not caused by a stand-in argument. */
const CERTAIN = [NoSuchField, NoSuchArgument, SelectionRequired, SelectionsNotSupported];

export function classesIn(tree: CheckedTree): Class[] {
  return tree.flatMap(({ cls, selection = [] }) => [
    ...(cls ? [cls] : []),
    ...classesIn(selection),
  ]);
}

/** What `value` selects, if it is any kind of operation. */
function read(value: unknown): Omit<FoundOperation, 'name'> | undefined {
  if (value instanceof GraphQLQuery) return read(value.operation);
  if (templates.has(value as object)) return read(templates.get(value as object));
  const plan = value instanceof Operation && value.plan;
  if (plan) return { kind: plan.kind, source: plan.selected ?? plan.document, isExact: true };
  const [registry, selection] = connectionSources.get(value as object)?.given() ?? [];
  if (!registry) return undefined;
  // Paging arguments may be required, and are added only later, so missing ones are tolerated.
  const tree = withStandIns(() =>
    new Checker(new Dumper(registry, 'later')).object(
      registry.root('query'),
      buildTree(selection, [], registry.maxDepth),
      ['query'],
    ),
  );
  return { kind: 'query', source: { registry, tree }, isExact: false };
}

/** A repository's `update`, called with a change to each `editable` property so that all are checked. */
function withEditableChanged({ update, editable }: Parts): Parts['update'] {
  if (!update || !editable) return update;
  return (entity, standIn, ...rest) =>
    update(entity, Object.fromEntries(editable.map(name => [name, standIn])), ...rest);
}

/**
 * The operations among a module's exports, in lists and records too. It calls the parts of a
 * repository and the constructor of a `GraphQLQuery`, which only build operations. It calls no
 * other function.
 */
export function findOperations(exported: unknown): FoundOperations {
  const found: FoundOperations = { operations: [], classes: [], broken: [], unchecked: [] };
  const functions: string[] = [];

  function add(name: string, operation: ReturnType<typeof read>): void {
    if (!operation) return void found.unchecked.push(`${name}: it gives no operation.`);
    found.operations.push({ name, ...operation });
    if (typeof operation.source === 'object')
      found.classes.push(...classesIn(operation.source.tree));
  }

  function build(name: string, make: (...args: never[]) => unknown): void {
    try {
      const operation = withoutVariables(() => withStandIns((...args) => read(make(...args))));
      add(name, operation && { ...operation, isExact: false });
    } catch (error) {
      const { message, cause } = Object(error) as Partial<Error>;
      if (error instanceof SchemaError || CERTAIN.some(kind => cause instanceof kind))
        found.broken.push(`${name}: ${message}`);
      else
        found.unchecked.push(
          `${name}: it cannot be built without real arguments. With dummy ones: ${message}`,
        );
    }
  }

  for (const [value, name] of exportedValues(exported)) {
    if (value instanceof RepositoryDefinition) {
      const { cls, parts } = value;
      found.classes.push(cls);
      const builders = { ...parts, update: withEditableChanged(parts) };
      for (const part of BUILDING_PARTS)
        if (builders[part]) build(`${name}.${part}`, builders[part]);
    } else if (value instanceof GraphQLQuery) {
      build(name, () => value);
    } else if (typeof value === 'function' && value.prototype instanceof GraphQLQuery) {
      build(name, (...args) => Reflect.construct(value, args));
    } else {
      const operation = read(value);
      if (operation) add(name, operation);
      else if (typeof value === 'function' && !isClass(value)) functions.push(name);
    }
  }
  if (functions.length)
    found.unchecked.push(
      `What these functions build, as they are not called: ${functions.join(', ')}.`,
    );
  return found;
}
