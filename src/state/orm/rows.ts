// Runs what a repository's `list` or `findMany` gives, and picks the entities out of its result.
import { UsageError } from '../../core/http/errors';
import { asyncExecution } from '../../core/query/execution';
import { Operation } from '../../graphql/operation/operation';
import { connectionSources } from '../../graphql/paging/connection-source';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Instance } from '../../graphql/results/guard-class';
import { shapeOf } from '../../graphql/values/shape';
import { bind, type BoundTree, fieldsIn } from '../records/bind';
import { checkSchema } from '../repository/check-schema';
import { entriesOf } from '../repository/payload';
import type { Subject } from '../repository/subject';
import { executeManaged, type Extras, type Manager } from './execute-managed';

/** @param made What the part returned: a connection, or a query with a list of the entities. */
export async function* rowsOf(
  manager: Manager,
  subject: Subject,
  part: 'list' | 'findMany',
  made: unknown,
  extras?: Extras,
): AsyncGenerator<Instance, void, undefined> {
  const { cls, type } = subject;
  const fail = (problem: string): never => {
    throw new UsageError(`The "${part}" of ${cls.name}'s repository must ${problem}.`);
  };
  const plan = made instanceof Operation ? made.plan : undefined;
  const first = plan ?? connectionSources.get(made as object)?.plan().plan;
  checkSchema(subject, part, first?.selected?.registry);
  let rows: AsyncIterable<unknown> | Iterable<unknown>;
  if (plan?.kind === 'query' && plan.selected?.registry === subject.registry) {
    if (!hasRows(subject, bind(plan.selected, plan.variables)))
      fail(`select a list of ${type.name}`);
    // Throw on errors, since an iterator of rows has no way to report them alongside.
    const query = new Operation({ ...plan, errorPolicy: 'none' });
    rows = rowsIn(await executeManaged(manager, query, undefined, extras), subject);
  } else if (!plan && asyncExecution in Object(made)) {
    rows = executeManaged(manager, made, undefined, extras) as AsyncIterable<unknown>;
  } else return fail('give a connection or a query that this schema has built');

  for await (const row of rows) {
    // Skip a union's other members, which have no fields. Refuse other classes: their edits would
    // be lost.
    const isOtherMember = row === null || (shapeOf(row)?.type !== type && !entriesOf(row).length);
    if (row instanceof cls) yield row as Instance;
    else if (!isOtherMember) fail(`select its rows with the class ${cls.name}`);
  }
}

function hasRows(subject: Subject, tree: BoundTree, isInList = false): boolean {
  return fieldsIn(tree).some(({ definition, selection }) => {
    if (!selection) return false;
    const isRow = isInList || !!nullable(definition.type).ofType;
    const isEntity = subject.registry.type(nameOf(definition.type)).includes(subject.type);
    return (isRow && isEntity) || hasRows(subject, selection, isRow);
  });
}

/** The entities in the lists of a result, but not those inside such an entity. */
function rowsIn(data: unknown, { type }: Subject): Set<unknown> {
  const rows = new Set<unknown>();
  const seen = new Set<unknown>();
  function visit(value: unknown, isInList: boolean): void {
    if (Array.isArray(value)) return value.forEach(item => visit(item, true));
    if (isInList && shapeOf(value)?.type === type) return void rows.add(value);
    if (seen.has(value)) return;
    seen.add(value);
    for (const entry of entriesOf(value)) if (!entry.type.isLeaf) visit(entry.value, isInList);
  }
  visit(data, false);
  return rows;
}
