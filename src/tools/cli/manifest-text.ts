// Writes Apollo's persisted query manifest, version 1, or the flat map of Relay and Hive.
import type { Plan } from '../../graphql/operation/plan';
import { fieldsByKey } from '../../graphql/selection/checked-tree';
import { digest } from '../../graphql/values/digest';
import { type DocumentFormat, PREFIXES } from '../../graphql/wire/without-text';

/**
 * A name for Apollo's manifest, which needs one. It is not added to the text, whose hash would
 * change.
 */
function nameOf({ name, selected }: Plan): string {
  const [first] = fieldsByKey(selected?.tree ?? []).values();
  return name ?? first?.[0]!.name ?? 'anonymous';
}

/** The manifest file's text. It depends only on the operations' texts, and is sorted by id. */
export function manifestText(plans: readonly Plan[], format: DocumentFormat): string {
  const operations = plans
    .map(plan => ({
      id: PREFIXES[format] + digest(plan.document),
      name: nameOf(plan),
      type: plan.kind,
      body: plan.document,
    }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  const json =
    format === 'apollo'
      ? { format: 'apollo-persisted-query-manifest', version: 1, operations }
      : Object.fromEntries(operations.map(({ id, body }) => [id, body]));
  return `${JSON.stringify(json, null, 2)}\n`;
}
