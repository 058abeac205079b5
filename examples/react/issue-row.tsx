import { memo } from 'react';
import { Issue } from './api';

/** What a row shows. The list selects this class, and need not know its fields. */
export class Row extends Issue.$select(_ => _.id.title.state.author(_ => _.name)) {
  get byline() {
    return `#${this.id} by ${this.author.name}`;
  }
}

interface Props {
  issue: Row;
  isSelected: boolean;
  onSelect: (id: string) => void;
}

// An issue that has not changed is the same object as before, so `memo` skips its row.
export const IssueRow = memo(function IssueRow({ issue, isSelected, onSelect }: Props) {
  return (
    <li>
      <button data-state={issue.state} aria-current={isSelected} onClick={() => onSelect(issue.id)}>
        <strong>{issue.title}</strong>
        <small>{issue.byline}</small>
      </button>
    </li>
  );
});
