// Lifts paging arguments out of an input object: `{ input: { skip, take, filter } }` becomes
// `{ input: { filter }, skip, take }`.
import type { ConnectionPlan } from '../../../graphql/paging/page-style';
import type { Arguments } from '../../../graphql/selection/tree';
import { PAGE_SIZE } from '../../records/field-keys';

/** Beside a `take` or a `limit`, these are more likely filters. */
const VAGUE = /^(top|count|size)$/i;

/** A paged field's arguments, with those for paging moved to the top level. */
export function withPagingOnTop({ inner }: ConnectionPlan, args: Arguments): Arguments {
  if (!inner) return args;
  const sizes = inner.siblings.map(({ name }) => name).filter(name => PAGE_SIZE.test(name));
  const sure = sizes.filter(name => !VAGUE.test(name));
  const paging = [inner.definition.name, 'after', 'before', ...(sure.length ? sure : sizes)];
  const entries = Object.entries(inner.read(args));
  const pickArguments = (isPaging: boolean): Arguments =>
    Object.fromEntries(entries.filter(([name]) => paging.includes(name) === isPaging));
  return { ...inner.write(args, pickArguments(false)), ...pickArguments(true) };
}
