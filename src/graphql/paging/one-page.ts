// Asks for the page at a position, and finds the list in its reply.
import type { Reply } from '../operation/errors';
import type { Plan } from '../operation/plan';
import { holds } from '../values/shape';
import { withSizeAdvice } from './page-size-advice';
import type { ConnectionPlan, PagedList, Position, RawPage } from './page-style';

export function connectionPlan(list: PagedList): ConnectionPlan {
  return {
    ...list,
    planAt: position => planAt(list, position),
    rawPage: reply => rawPage(list, reply),
    withSizeAdvice: error => withSizeAdvice(list, error),
  };
}

function planAt({ plan, style }: PagedList, position: Position): Plan {
  const paging = style.variables(position);
  const variables = { ...plan.variables, ...paging };
  // Some servers refuse null, and an argument whose variable has no value counts as not given.
  for (const name in paging) if (paging[name] === null) delete variables[name];
  const mayBeExact = position.at !== null && ['bigint', 'object'].includes(typeof position.at);
  return { ...plan, variables, hasSpecialValues: plan.hasSpecialValues || mayBeExact };
}

function rawPage({ plan, list }: PagedList, { data, errors }: Reply): RawPage {
  const json = data && errors.length ? plan.loader!.carryNulls(data, errors) : data;
  const read: RawPage['read'] = keys => follow(json, keys);
  const failed: RawPage['failed'] = keys => {
    if (read(keys) != null) return false;
    const gap = keys.slice(0, keys.findIndex((_, i) => read(keys.slice(0, i + 1)) == null) + 1);
    return errors.some(
      ({ path }) => path?.length && gap.every((key, i) => i >= path.length || path[i] === key),
    );
  };
  const rows = read(list);
  // An error with no path may explain a missing list. `failed` ignores such errors, because a null
  // token is normal on the last page.
  const isBlamed = !json || failed(list) || errors.some(({ path }) => !path?.length);
  return { rows: Array.isArray(rows) ? rows : [], isLost: rows == null && isBlamed, read, failed };
}

/** The value at a path, or `undefined` if the path breaks off. */
export function follow(start: unknown, keys: readonly (string | number)[]): unknown {
  let value = start;
  for (const key of keys) {
    if (value == null || !holds(value, String(key))) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}
