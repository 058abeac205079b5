// Asks for the page at a position, and reads from its reply the nodes and the next position.
import { addToMessage, attach } from '../../core/http/errors';
import { LoadError } from '../../core/http/load-errors';
import type { HttpResponse } from '../../core/http/response';
import { ErrorResponse, type Reply } from '../operation/errors';
import type { PartialResult } from '../operation/operation';
import type { Plan } from '../operation/plan';
import { toResult } from '../operation/result';
import { type Tag, tagOf } from '../operation/tag';
import { holds } from '../values/shape';
import type { ConnectionPlan, Position, RawPage } from './page-style';

const CUT_SHORT = 'That leaves no way to the next page.';

/** One page, in the order in which it is walked. */
export interface LoadedPage {
  readonly data: object;
  readonly errors: Reply['errors'];
  readonly nodes: readonly unknown[];
  /** For each node, where to resume so that no later node is missed. */
  readonly cursors: readonly unknown[];
  readonly end: unknown;
  /** The list as JSON. */
  readonly rows: readonly unknown[];
  /** Whether the page has no new rows, and was fetched only to find the next page or the end. */
  readonly isFiller: boolean;
  readonly next?: Position;
  /**
   * An error to throw after the nodes: there may be more rows, but the next page cannot be found.
   */
  readonly obstacle?: Error;
  readonly isGone?: Tag['isGone'];
}

/** The operation for the page at `position`. */
export function planAt({ plan, style }: ConnectionPlan, position: Position): Plan {
  const paging = style.variables(position);
  const variables = { ...plan.variables, ...paging };
  // Some servers refuse null, and an argument whose variable has no value counts as not given.
  for (const name in paging) if (paging[name] === null) delete variables[name];
  const mayBeExact = position.at !== null && ['bigint', 'object'].includes(typeof position.at);
  return { ...plan, variables, hasSpecialValues: plan.hasSpecialValues || mayBeExact };
}

export function readPage(
  connection: ConnectionPlan,
  position: Position,
  reply: Reply,
  response: HttpResponse,
): LoadedPage {
  const { style, path, list, node } = connection;
  const plan = planAt(connection, position);
  const { errors } = reply;
  const result = toResult(plan, reply, response);
  const data = plan.errorPolicy === 'all' ? (result as PartialResult<object>).data : result;
  const raw = rawPage(connection, reply);
  const fail = (problem: string): Error =>
    errors.length
      ? addToMessage(new ErrorResponse(reply, response, plan.variables), `. ${CUT_SHORT}`)
      : attach(new LoadError(problem, path), response.request, response);

  if (raw.read(list.slice(0, -1)) == null) {
    if (raw.isLost || position !== style.start) {
      throw fail('The connection became null before its last page.');
    }
    const empty = { nodes: [], cursors: [], rows: [], isFiller: false };
    return { ...empty, data: data!, errors, end: style.cursor };
  }
  const step = style.step(position, raw);
  const loaded = follow(data, list) ?? [];
  if (!Array.isArray(loaded)) throw new LoadError(`"${list.at(-1)}" is no longer a list.`, path);

  // Where a class has transformed the list to another length, no node can be matched with its row.
  const isAligned = loaded.length === raw.rows.length;
  const { skip = 0 } = position;
  const entries = loaded
    .map((row: unknown, i) => ({
      node: node ? follow(row, [node]) : row,
      cursor: step.cursorAfter(isAligned ? i : skip - 1),
    }))
    .slice(isAligned ? skip : skip && skip >= raw.rows.length ? Infinity : 0)
    .filter(entry => entry.node != null);
  if (connection.isBackward) entries.reverse();
  if (entries.length && step.end !== position.at) entries.at(-1)!.cursor = step.end;
  return {
    data: data!,
    errors,
    nodes: entries.map(entry => entry.node),
    cursors: entries.map(entry => entry.cursor),
    end: step.end,
    rows: raw.rows,
    isFiller: !!step.isFiller && !errors.length,
    next: step.next,
    obstacle: step.obstacle ? fail(step.obstacle) : undefined,
    isGone: tagOf(response.request)?.isGone,
  };
}

export function rawPage({ plan, list }: ConnectionPlan, { data, errors }: Reply): RawPage {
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

function follow(start: unknown, keys: readonly (string | number)[]): unknown {
  let value = start;
  for (const key of keys) {
    if (value == null || !holds(value, String(key))) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}
