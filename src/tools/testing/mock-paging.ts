// Reads paging arguments by their usual names, so that a walk over made-up rows comes to an end.
import type { FieldDefinition } from '../../graphql/registry/introspection';
import { nameOf } from '../../graphql/registry/type-ref';
import type { Fields } from './overrides';

const ROLES = {
  size: /^(first|limit|take|top|size|count|per_?page|page_?size|max_?results)$/i,
  last: /^last$/,
  offset: /^(offset|skip|start(_?(at|index))?|from)$/i,
  page: /^page(_?(number|num|no|index))?$/i,
  after: /^(after|next|marker)$|(cursor|token)$/i,
  before: /^before$/,
};

type Role = keyof typeof ROLES;

/** The rows from `start` up to `end`, of `total`. */
export interface Window {
  readonly start: number;
  readonly end: number;
  readonly total: number;
}

export function roleOf(argument: string): Role | undefined {
  return (Object.keys(ROLES) as Role[]).find(role => ROLES[role].test(argument));
}

/** The cursor of a row, which is also the token for the rows after it. */
export const cursorOf = (index: number): string => `cursor:${index}`;

function rowOf(cursor: unknown): number | undefined {
  const index = /^cursor:(\d+)$/.exec(String(cursor))?.[1];
  return index === undefined ? undefined : +index;
}

export function windowOf(field: FieldDefinition, args: Fields, total: number): Window {
  const given = Object.entries(args).filter(([, value]) => value != null);
  const value = (role: Role): unknown => given.find(([name]) => roleOf(name) === role)?.[1];
  const count = (role: Role): number | undefined =>
    typeof value(role) === 'number' ? Math.max(value(role) as number, 0) : undefined;
  const size = count('size') ?? total;
  const firstPage =
    field.args?.find(arg => roleOf(arg.name) === 'page')?.defaultValue === '0' ? 0 : 1;
  const skipped = (count('offset') ?? 0) + Math.max((count('page') ?? 0) - firstPage, 0) * size;
  const start = Math.min((rowOf(value('after')) ?? -1) + 1 + skipped, total);
  const end = Math.max(Math.min(start + size, rowOf(value('before')) ?? total, total), start);
  return { start: Math.max(start, end - (count('last') ?? total)), end, total };
}

/**
 * The value of a field such as `hasNextPage` or `totalCount`, or `undefined` for any other field.
 */
export function aboutWindow({ name, type }: FieldDefinition, window: Window): unknown {
  const { start, end, total } = window;
  const scalar = nameOf(type);
  if (scalar === 'Boolean') {
    if (/^has_?(next|more)|^more$/i.test(name)) return end < total;
    return /^has_?prev/i.test(name) ? start > 0 : undefined;
  }
  if (scalar === 'Int') return /^(total(_?count)?|count)$/i.test(name) ? total : undefined;
  const none = type.kind === 'NON_NULL' ? '' : null;
  if (name === 'startCursor') return start < end ? cursorOf(start) : none;
  if (name === 'endCursor') return start < end ? cursorOf(end - 1) : none;
  if (!/^next|(cursor|token|marker)$|^after$/i.test(name)) return undefined;
  return start < end && end < total ? cursorOf(end - 1) : none;
}
