// `schema.prepare`. It is handed the code for paging and subscriptions, which a slice may lack.
import { UsageError } from '../../core/http/errors';
import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import { downloadsCode } from '../../platform';
import type { Subscription, SubscriptionOptions } from '../live/subscription';
import { Operation } from '../operation/operation';
import { OPERATION_OPTIONS, type Plan } from '../operation/plan';
import { type Binding, bindingOf, placeholders, prepareOperation } from '../operation/prepare';
import { templates } from '../operation/prepared-templates';
import type { connectionFor } from '../paging/connection-for';
import type { PaginateOptions } from '../paging/paginate-options';
import type { OperationKind } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { buildTree } from '../selection/build-tree';
import { Selection } from '../selection/selection';

type Build = (builder: never, variables: never) => unknown;
type Prepared = (variables?: object, options?: PaginateOptions) => object;

interface Parts {
  paginate: typeof connectionFor;
  subscription: new (plan: Plan, options?: SubscriptionOptions) => Subscription<unknown>;
}

const valuesOf = (variables?: object): Map<string, unknown> =>
  new Map(Object.entries(variables ?? {}));

function prepareConnection(
  registry: Registry,
  paginate: Parts['paginate'],
  build: Build,
  path: string,
  options?: PaginateOptions,
): Prepared {
  const [$, names] = placeholders();
  const tree = buildTree((_: never) => build(_, $), ['query'], registry.maxDepth);
  const selection = new Selection(tree);
  const connect = (bound: Binding['bound'], cursor = options?.cursor): object =>
    paginate(registry, selection, path, { ...options, cursor }, bindingOf(registry, names, bound));
  const make: Prepared = (variables, own) => {
    warnOfUnknownOptions('A prepared connection', own, { cursor: true });
    return connect(valuesOf(variables), own?.cursor);
  };
  if (!downloadsCode) templates.set(make, connect('later'));
  return make;
}

/** @param args Those of `schema.prepare`. */
export function prepare(
  registry: Registry,
  part: <Name extends keyof Parts>(name: Name) => unknown,
  operationFor: (plan: Plan) => object,
  args: readonly unknown[],
): Prepared {
  if (args[0] === 'paginate') {
    const rest = args.slice(1) as [Build, string, PaginateOptions?];
    return prepareConnection(registry, part('paginate') as Parts['paginate'], ...rest);
  }
  const [kind, build, given] = args as [OperationKind, Build, SubscriptionOptions?];
  if (!['query', 'mutation', 'subscription'].includes(kind)) {
    throw new UsageError("prepare takes 'query', 'mutation', 'subscription' or 'paginate' first.");
  }
  const Live = kind === 'subscription' && (part(kind) as Parts['subscription']);
  if (!Live) warnOfUnknownOptions('An operation', given, OPERATION_OPTIONS);
  const options = { ...given };
  const [$] = placeholders();
  const [template, fill] = prepareOperation(registry, kind, (_: never) => build(_, $), options);
  const make: Prepared = variables => {
    const plan = fill(valuesOf(variables));
    return Live ? new Live(plan, options) : operationFor(plan);
  };
  if (!downloadsCode) templates.set(make, new Operation(template));
  return make;
}
