// What a draft makes stale. Nothing is marked until the draft is confirmed.
import { UsageError } from '../../../core/http/errors';
import type { Registry } from '../../../graphql/registry/registry';
import { didYouMean } from '../../../core/http/suggest';
import { type ObjectRecord, resolve } from '../../records/record';
import type { Records } from '../../records/records';

export class Invalidations {
  /** Names of the form `Type.field` or `Type`. */
  readonly types: string[] = [];
  /** An object and a field name, which covers all arguments. With no name, the whole object. */
  readonly objects: [ObjectRecord, string | undefined][] = [];
  /** A field of one object by its field key. */
  readonly fields: [ObjectRecord, string][] = [];
  readonly queries = new Set<{ invalidate(): void }>();

  confirm({ stale }: Records): void {
    if (this.types.length) stale.markTypes(this.types);
    for (const [record, name] of this.objects) stale.markNamed(resolve(record), name);
    for (const [record, fieldKey] of this.fields) stale.markField(resolve(record), fieldKey);
    for (const query of this.queries) query.invalidate();
  }
}

/** Checks a `'Type.field'` or `'Type'`, and returns that name for each possible object type. */
export function namesIn(registry: Registry, given: string, method: string): string[] {
  const [name = '', member, ...rest] = given.split('.');
  const type = registry.find(name);
  const isKnown = member === undefined ? method === 'invalidate' : type?.fields.has(member);
  if (type && !type.isLeaf && !rest.length && isKnown)
    return [...type.possible].map(owner => (member ? `${owner}.${member}` : owner));
  const hint = type
    ? didYouMean(member ?? '', type.fields.keys())
    : didYouMean(name, registry.definitions.keys());
  throw new UsageError(
    `${method} takes 'Type.field', and the schema has no "${given}".${hint}${registry.sliceAdvice}`,
  );
}
