// Splits a batch of lookups into requests that a manifest of trusted documents lists. Each of those
// has one selection and one scope.
import type { Tree } from '../../graphql/selection/tree';
import type { Requester, Found, Lookup, Outcome } from './fetch-entities';
import { askFixed, fixedBatches } from './fixed-batches';
import { type Cover, coverOf, notePopulated } from './fixed-selections';

type Send = (lookups: readonly Lookup[], requester: Requester) => Promise<Outcome[]>;

export async function fetchFixed(
  lookups: readonly Lookup[],
  batchSize: number,
  send: Send,
): Promise<Outcome[]> {
  const requester: Requester = { ask: askFixed, split: roots => fixedBatches(roots, batchSize) };
  const covers = lookups.map(({ holding, selection }): Cover =>
    holding ? coverOf(holding()) : { selections: [selection] },
  );
  const parts = lookups.map((one, i) =>
    covers[i]!.selections.map(selection => ({ ...one, selection })),
  );
  const outcomes = new Map<Lookup, Outcome>();
  const batches = groupsOf(parts.flat()).flatMap(group =>
    group[0]!.entity.many ? [group] : fixedBatches(group, batchSize),
  );
  await Promise.all(
    batches.map(async batch => {
      // One class that the manifest lacks must not fail the finds of the others.
      const own = await send(batch, requester).catch((error: unknown) => {
        if (error instanceof Error) return batch.map(() => error);
        throw error;
      });
      batch.forEach((part, i) => outcomes.set(part, own[i]!));
    }),
  );
  return lookups.map((_, i) => {
    const { missed } = covers[i]!;
    const own = parts[i]!.map(part => outcomes.get(part)!);
    if (!own.length) return missed!;
    return (
      own.find(one => one instanceof Error) ?? {
        ...joined(own as Found[]),
        missed,
        note: notePopulated,
      }
    );
  });
}

function groupsOf(lookups: readonly Lookup[]): Lookup[][] {
  const bySelection = new Map<Tree, Map<string, Lookup[]>>();
  for (const lookup of lookups) {
    const { selection, entity, scope } = lookup;
    const groups = bySelection.get(selection) ?? new Map<string, Lookup[]>();
    const name = `${entity.one.field} ${scope}`;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(lookup);
    bySelection.set(selection, groups);
  }
  return [...bySelection.values()].flatMap(groups => [...groups.values()]);
}

/** Combines what several replies have said about one object. */
function joined(all: readonly Found[]): Found {
  const absent = all.find(({ record }) => !record);
  if (absent || all.length === 1) return absent ?? all[0]!;
  const declined: NonNullable<Found['commit']>['declined'] = new Map();
  for (const [record, values] of all.flatMap(({ commit }) => [...commit!.declined]))
    declined.set(record, new Map([...(declined.get(record) ?? []), ...values]));
  return { ...all[0]!, commit: { declined } };
}
