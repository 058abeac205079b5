// Reads from a page's reply its nodes, their cursors and the next position.
import { addToMessage, attach } from '../../core/http/errors';
import { LoadError } from '../../core/http/load-errors';
import type { HttpResponse } from '../../core/http/response';
import { ErrorResponse, type Reply } from '../operation/errors';
import type { PartialResult } from '../operation/operation';
import { toResult } from '../operation/result';
import { type Tag, tagOf } from '../operation/tag';
import { follow } from './one-page';
import type { ConnectionPlan, Position } from './page-style';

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

export function readPage(
  connection: ConnectionPlan,
  position: Position,
  reply: Reply,
  response: HttpResponse,
): LoadedPage {
  const { style, path, list, node } = connection;
  const plan = connection.planAt(position);
  const { errors } = reply;
  const result = toResult(plan, reply, response);
  const data = plan.errorPolicy === 'all' ? (result as PartialResult<object>).data : result;
  const raw = connection.rawPage(reply);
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
