import { LoadError } from '../../core/http/load-errors';
import { Page, type Pagelike } from '../../core/query/pagination';
import type { QueryGenerator } from '../../core/query/query';
import { toRequest } from '../operation/request';
import { readResponse, toResult } from '../operation/result';
import { holds } from '../values/shape';
import type { ConnectionPlan } from './connection-plan';

/** One page of a connection, in the order in which it is walked. */
export interface LoadedPage {
  readonly data: object;
  readonly nodes: readonly unknown[];
  /** For each node, where to resume so that no later node is missed. */
  readonly cursors: readonly unknown[];
  readonly end: unknown;
}

const REMEMBERED = 1000;

/** Notices a cursor that came before, in constant memory. */
class CursorLog {
  readonly #recent = new Set<string>();
  // A loop that is longer than `recent` comes back to this one (Brent's cycle detection).
  #landmark?: string;
  #count = 0;

  get isEmpty(): boolean {
    return !this.#count;
  }

  repeats(cursor: unknown): boolean {
    const text = JSON.stringify(cursor);
    if (this.#recent.has(text) || text === this.#landmark) return true;
    if (Number.isInteger(Math.log2(++this.#count))) this.#landmark = text;
    if (this.#recent.size >= REMEMBERED) this.#recent.delete(this.#recent.values().next().value!);
    this.#recent.add(text);
    return false;
  }
}

/** The query for the page at `cursor`, which leads on to the others. */
export function* pageAt(
  connection: ConnectionPlan,
  cursor = connection.plan.variables[connection.variable],
  log = new CursorLog(),
): QueryGenerator<Pagelike<LoadedPage>> {
  const { path, direction, variable, items, node } = connection;
  const fail = (problem: string): LoadError => new LoadError(problem, path);
  if (cursor === null && !log.isEmpty) {
    throw fail(`"${direction.more}" is true, but "${direction.end}" is missing.`);
  }
  const isFirst = log.isEmpty;
  if (isFirst) log.repeats(cursor);

  const variables = { ...connection.plan.variables, [variable]: cursor };
  const plan = { ...connection.plan, variables };
  const response = yield toRequest(plan);
  const reply = readResponse(plan, response);
  const data = toResult(plan, reply, response);
  // Cursors are read from the JSON, so they go back as they came, whatever their scalar.
  const raw = follow(reply.data, path);
  if (!raw && !isFirst) throw fail('The connection became null before its last page.');
  const info = follow(raw, ['pageInfo']);
  if (raw && !info) throw fail('"pageInfo" is missing.');
  const hasMore = follow(info, [direction.more]) === true;
  const end = follow(info, [direction.end]) ?? null;
  if (hasMore && end !== null && log.repeats(end)) {
    throw fail('The server gave a cursor twice, so its pages would never end.');
  }

  const list = follow(data, [...path, items]) ?? [];
  if (!Array.isArray(list)) throw fail(`"${items}" is no longer a list.`);
  const entries = list
    .map((item: unknown, i) => ({
      node: node ? follow(item, [node]) : item,
      cursor: (node && follow(raw, [items, i, 'cursor'])) ?? cursor,
    }))
    .filter(entry => entry.node != null);
  if (connection.isBackward) entries.reverse();
  if (entries.length && end !== null) entries.at(-1)!.cursor = end;
  const page = {
    data,
    nodes: entries.map(entry => entry.node),
    cursors: entries.map(entry => entry.cursor),
    end: end ?? cursor,
  };
  return new Page(page, hasMore ? pageAt(connection, end, log) : null);
}

function follow(start: unknown, keys: readonly (string | number)[]): unknown {
  let value = start;
  for (const key of keys) {
    if (value == null || !holds(value, String(key))) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}
