// The plans that one operation or connection may send, by an executor and by a store.
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { GraphQLQuery } from '../../graphql/operation/graphql-query';
import { Operation } from '../../graphql/operation/operation';
import type { Plan } from '../../graphql/operation/plan';
import { templates } from '../../graphql/operation/prepared-templates';
import { planConnection } from '../../graphql/paging/connection-plan';
import { connectionSources } from '../../graphql/paging/connection-source';
import { Keys } from '../../state/records/keys';
import { withKeys } from '../../state/store/requests/with-keys';
import { classesIn } from './find-operations';

export interface Sent {
  readonly plan: Plan;
  /** Set for the pages before a connection's first, which only a store asks for. */
  readonly isStoreOnly?: boolean;
}

/** A cursor that is valid in every style of paging. */
const SOME_CURSOR = '1';

/**
 * The plans that `given` may send, or `undefined` if it is not an operation or a connection.
 *
 * @param mayResume Whether a connection like it may be given a cursor.
 */
export function plansOf(given: unknown, mayResume = false): Sent[] | undefined {
  if (given instanceof GraphQLQuery) return plansOf(given.operation, mayResume);
  if (given instanceof Operation) return [{ plan: given.plan }];
  const template = templates.get(given as object);
  if (template) return plansOf(template, true);

  const [registry, selection, path, options, prepared] =
    connectionSources.get(given as object)?.given() ?? [];
  if (!registry) return undefined;
  const cursor = mayResume ? SOME_CURSOR : options?.cursor;
  const { plan, before } = planConnection(
    registry,
    selection,
    path!,
    { ...options, cursor },
    prepared,
  );
  const earlier = (before ? [before.first, before.back] : []).flatMap(variant => {
    try {
      return [{ plan: variant().plan, isStoreOnly: true }];
    } catch {
      // A store could not build this plan either, as when `first` is required.
      return [];
    }
  });
  return [{ plan }, ...earlier];
}

/**
 * The variants of `plan` that a store may send, with key fields added. If only a class declares a
 * type's key, the text depends on which `classes` the store has seen so far, so each combination
 * that makes a difference is tried.
 */
export function asStoresSend(plan: Plan, classes: readonly Class[]): Plan[] {
  if (!plan.selected) return [];
  const { registry, tree } = plan.selected;
  const own = classesIn(tree);
  const keyed = classes.filter(cls => declarationOf(cls)!.key !== undefined);
  const plans = new Map<string, Plan>();
  const histories: Class[][] = [[]];
  for (const met of histories) {
    const keys = new Keys(registry);
    for (const cls of [...met, ...own]) keys.learn(cls);
    const sent = withKeys(plan, keys);
    if (plans.has(sent.document)) continue;
    plans.set(sent.document, sent);
    histories.push(...keyed.filter(cls => !met.includes(cls)).map(cls => [...met, cls]));
  }
  return [...plans.values()];
}
