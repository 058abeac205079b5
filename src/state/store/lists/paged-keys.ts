// A connection's pages are kept as one list, under field keys of its own.
import type { ConnectionPlan } from '../../../graphql/paging/page-style';
import type { Rekey } from '../../records/bind';
import { canonical, fieldKeyOf } from '../../records/field-keys';

/**
 * Field keys are stored, so the hash must be the same in every process. A collision only makes two
 * connections share a list.
 */
function hashOf(text: string): string {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return (hash >>> 0).toString(36);
}

/** The suffix of a connection's own field keys. */
export function pagesTag({ plan, style }: ConnectionPlan): string {
  return `@pages:${hashOf(plan.document)}${canonical({ ...plan.variables, ...style.variables(style.start) })}`;
}

/**
 * Gives a connection's paged field and its rows their own field keys. Another query of the same
 * field cannot share the list, since later pages would lack the fields that it selects.
 */
export function keyedByPages(connection: ConnectionPlan): Rekey {
  const { plan, style, list } = connection;
  const paging = style.variables(style.start);
  const holder = list.slice(0, -1).join('.');
  return (field, path, values) => {
    const isPaged = field.args.some(({ variable }) => variable !== undefined && variable in paging);
    const isRows =
      path.join('.') === list.join('.') ||
      (path.slice(0, -1).join('.') === holder && /^(nodes|edges)$/.test(field.name));
    return isPaged || isRows
      ? fieldKeyOf(plan.selected!.registry, field.definition, values) + pagesTag(connection)
      : undefined;
  };
}
