// The one way in for the reply to an operation, or an event: `stageReply`, and then `commitReply`.
import type { Delivery } from '../../graphql/operation/reply-reader';
import { ErrorPaths } from '../../graphql/results/error-paths';
import type { BoundTree, Rekey } from './bind';
import { Commit } from './commit';
import { canonical } from './field-keys';
import type { Keys } from './keys';
import type { Write } from './order';
import { addDescendants, type ObjectRecord } from './record';
import type { Records } from './records';
import { LIKELY_SCOPE, scopeArguments } from './scopes';
import type { Position } from './shapes';
import { stage, type Staged, type StageOptions } from './stage';

/**
 * Gives each root alias its own field key, for a reply whose root is not cached. In a mutation,
 * `a: create b: create` are two calls with separate results.
 */
export const keyedByAlias: Rekey = ({ name, key }, path, _values, scope) =>
  path.length === 1 ? `${name}#${key}${scope ? canonical(scope) : ''}` : undefined;

function likelyScopes(tree: BoundTree, declared: ReadonlySet<string>): [string, string][] {
  const isLikely = (name: string): boolean => LIKELY_SCOPE.test(name) && !declared.has(name);
  return tree.flatMap(node => {
    if (!node.selection) return [];
    const own = node.kind === 'field' ? scopeArguments(isLikely, node.definition, node.values) : [];
    const texts = own.map(([name, value]): [string, string] => [name, canonical(value)]);
    return [...texts, ...likelyScopes(node.selection, declared)];
  });
}

/**
 * Stages the data of a reply. A mutation's fields run one after another, so they may differ on one
 * object without contradicting each other: each is staged by itself.
 */
export function stageReply(
  keys: Keys,
  top: Position,
  delivery: Delivery,
  write: Write,
  pack?: StageOptions['pack'],
): Staged[] {
  const { plan, data: json, errors: all, isPartial } = delivery;
  // Ignore a mutation's errors that have no path, or a field that it set to null would count as
  // failed.
  const errors = plan.kind === 'mutation' ? all.filter(error => error.path) : all;
  const paths = errors.length ? new ErrorPaths().add(errors) : undefined;
  const likely =
    plan.kind === 'query' ? likelyScopes(top.branches[0]!.tree, keys.registry.scopes) : [];
  if (likely.length) write = { ...write, likelyScopes: new Map(likely) };
  const options = { write, isExact: !!plan.loader?.exactness, isPartial, pack };
  const { fields } = top.shapeFor(top.type);
  const positions =
    plan.kind === 'mutation' && fields.length > 1
      ? fields.map(({ node, position, isOptional: isDeferred }) => {
          const selection = position?.branches.flatMap(branch => branch.tree);
          const signature = `${node.signature}${position?.signature}`;
          return top.owner.top(top.type, [{ ...node, selection, isDeferred, signature }]);
        })
      : [top];
  return positions.map(position => stage(keys, [{ position, json, errors: paths }], options));
}

/** All the records of a reply that has not been committed yet. */
export function recordsIn(reply: readonly Staged[]): ObjectRecord[] {
  return [...addDescendants(new Set(reply.flatMap(staged => staged.roots)))];
}

/**
 * @param root Receives the reply's root fields: `records.root`, or a record for this reply alone.
 */
export function commitReply(
  records: Records,
  reply: readonly Staged[],
  root: ObjectRecord,
): Commit {
  const commit = new Commit(records);
  for (const staged of reply) commit.run(staged, root);
  commit.isExact &&= reply.length === 1;
  return commit;
}
