// A server renders only a connection's first page. Restoring that must not cut short a list that
// has grown.
import { isList, type Value } from '../../records/record';
import type { Records } from '../../records/records';
import type { Source } from '../requests/source';
import { holderAt } from './list-path';
import { nextNote, noteOf, previousNote, rowsOf } from './page-note';

/**
 * Call this before restoring, and the returned function afterwards. If the restored list is
 * shorter, that function puts the old rows back and marks them as stale.
 */
export function keepPages(records: Records, source: Source): () => void {
  const { root } = records;
  const { top, connection, pagesTag } = source;
  const holderNow = (): ReturnType<typeof holderAt> => holderAt(root, top, connection!.list);
  const rows = rowsOf(records, source);
  const [holder] = holderNow() ?? [];
  const lists = Object.entries(holder?.values ?? {}).filter(
    (entry): entry is [string, Value] => entry[0].includes(pagesTag!) && isList(entry[1]),
  );
  const [next, previous] = [nextNote, previousNote].map(note => root.values[note(source)]);

  return () => {
    const [now] = holderNow() ?? [];
    const restored = rowsOf(records, source);
    // A restored list with no next page is complete, so it may rightly be shorter.
    const hasLostPages = restored.length < rows.length && (noteOf(records, source) || previous);
    if (!rows.length || !now) return;
    if (restored !== rows && !hasLostPages) {
      if (root.values[previousNote(source)] === previous)
        records.set(root, previousNote(source), undefined);
      return;
    }
    records.set(root, nextNote(source), next);
    records.set(root, previousNote(source), previous);
    for (const [fieldKey, value] of hasLostPages ? lists : []) {
      records.amend(now, fieldKey, value);
      records.stale.markField(now, fieldKey);
    }
  };
}
