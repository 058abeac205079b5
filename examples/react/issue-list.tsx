import { useState } from 'react';
import { useConnection } from 'snugql/react';
import type { IssueState } from './api';
import { Failure } from './failure';
import { IssueRow, Row } from './issue-row';
import { schema } from './schema';

const FILTERS = [
  ['Open', 'OPEN'],
  ['Closed', 'CLOSED'],
  ['All', null],
] as const;

interface Props {
  selected: string | undefined;
  onSelect: (id: string) => void;
}

export function IssueList({ selected, onSelect }: Props) {
  const [state, setState] = useState<IssueState | null>('OPEN');
  const { data, nodes, hasMore, loadMore, loading, error, refetch } = useConnection(
    schema.paginate(_ => _.issues({ state, first: 5 }, _ => _.totalCount.nodes(Row)), 'issues'),
  );
  return (
    <section id="list">
      <nav>
        {FILTERS.map(([label, value]) => (
          <button key={label} aria-pressed={value === state} onClick={() => setState(value)}>
            {label}
          </button>
        ))}
        <span className="note">{data && `${nodes.length} of ${data.issues.totalCount}`}</span>
      </nav>
      <ul>
        {nodes.map(issue => (
          <IssueRow
            key={issue.id}
            issue={issue}
            isSelected={issue.id === selected}
            onSelect={onSelect}
          />
        ))}
      </ul>
      {error && <Failure error={error} onRetry={hasMore ? loadMore : refetch} />}
      {(hasMore || loading) && (
        <button className="more" disabled={loading} onClick={loadMore}>
          {loading ? 'Loading…' : 'Load more'}
        </button>
      )}
    </section>
  );
}
