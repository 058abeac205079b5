// An operation or a connection, as a store reads and sends it.
import { UsageError } from '../../../core/http/errors';
import { Operation } from '../../../graphql/operation/operation';
import type { Plan } from '../../../graphql/operation/plan';
import { connectionSources } from '../../../graphql/paging/connection-source';
import type { ConnectionPlan } from '../../../graphql/paging/page-style';
import type { OperationKind } from '../../../graphql/registry/introspection';
import { describeValue } from '../../../graphql/values/json-value';
import { bind } from '../../records/bind';
import { keyedByAlias } from '../../records/reply';
import type { Position, Shapes } from '../../records/shapes';
import { keyedByPages, pagesTag } from '../lists/paged-keys';

export interface Source {
  /**
   * The cache key. It is equal for operations that send the same request and give the same result.
   */
  readonly key: string;
  /** For a connection, the plan of its first page. */
  readonly plan: Plan;
  /** The root position of the selection, which says what the snapshots hold. */
  readonly top: Position;
  readonly connection?: ConnectionPlan;
  /** For a connection, the suffix of the field keys under which its own pages are stored. */
  readonly pagesTag?: string;
  /** The root position for a plan that selects more than `plan` does, with the same field keys. */
  topOf(plan: Plan): Position;
}

const TAKES: Record<OperationKind, string> = {
  query: 'a query or a connection',
  mutation: 'a mutation',
  subscription: 'a subscription',
};

/** @param method The name of the calling method, for error messages. */
export function sourceOf(
  shapes: Shapes,
  given: unknown,
  kind: OperationKind,
  method: string,
): Source {
  const connection = connectionSources.get(Object(given) as object)?.plan();
  const paged = connection && {
    plan: connection.planAt(connection.style.start),
    rekey: keyedByPages(connection),
    tag: pagesTag(connection),
  };
  const plan = paged?.plan ?? (given instanceof Operation ? given.plan : undefined);
  if (plan?.kind !== kind) {
    throw new UsageError(
      `${method} takes ${TAKES[kind]}, not ${plan ? `a ${plan.kind}` : describeValue(given)}.`,
    );
  }
  if (plan.selected?.registry !== shapes.registry) {
    throw new UsageError(
      `${method} takes what the store's own schema has built. Make the schema once and share it. For text, use schema.operation.`,
    );
  }
  const rekey = paged?.rekey ?? (kind === 'query' ? undefined : keyedByAlias);
  const topOf = ({ selected }: Plan): Position =>
    shapes.top(selected!.root, bind(selected!, plan.variables, rekey));
  const top = topOf(plan);
  return {
    key: JSON.stringify([plan.name, plan.url]) + top.signature,
    plan,
    top,
    connection,
    pagesTag: paged?.tag,
    topOf,
  };
}
