/**
 * ` Did you mean "x"?` for the candidate nearest to `name`, or nothing when none is near. The
 * production build replaces each call with nothing.
 */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const wanted = fold(name);
  let best = '';
  let least = Math.floor(wanted.length * 0.4) + 2;
  for (const candidate of candidates) {
    const folded = fold(candidate);
    // An abbreviation ("Repo") is further off than a typo, but still worth naming.
    const abbreviates = wanted.length > 3 && folded.startsWith(wanted);
    const cost = abbreviates && folded !== wanted ? 1.5 + folded.length / 1000 : undefined;
    const distance = Math.min(cost ?? Infinity, editDistance(wanted, folded, least));
    if (distance < least && distance < wanted.length) [best, least] = [candidate, distance];
  }
  return best && ` Did you mean "${best}"?`;
}

function fold(name: string): string {
  return name.toLowerCase().replaceAll('_', '');
}

/** Insertions, deletions, substitutions and swaps of neighbours; `limit` if at least that. */
function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) >= limit) return limit;
  let before: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i && j && a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1]! + 1 : limit;
      row.push(Math.min(last[j + 1]! + 1, row[j]! + 1, last[j]! + +(a[i] !== b[j]), swap));
    }
    [before, last] = [last, row];
  }
  return last[b.length]!;
}
