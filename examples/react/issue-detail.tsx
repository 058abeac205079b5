import { useSuspenseQuery } from 'snugql/react';
import { cardQuery } from './queries';
import { TitleForm } from './title-form';
import { useToast } from './toasts';
import { useIssues } from './use-issues';

/** It suspends only for an issue that no column has loaded, as after following a link from outside. */
export function IssueDetail({ id }: { id: string }) {
  const { issue } = useSuspenseQuery(cardQuery({ id })).data;
  const issues = useIssues();
  const toast = useToast();
  if (!issue) return <p className="note">There is no such issue.</p>;
  return (
    <article>
      <small>{issue.code}</small>
      <h2>{issue.title}</h2>
      <p className="note">{issue.byline}</p>
      <p>{issue.body}</p>
      <TitleForm prompt="Rename" onTitle={title => issues.update(issue, { title }).catch(toast)} />
      <p className="note">
        The server refuses a title that is taken, and keeps a pinned issue. A second tab follows
        along.
      </p>
    </article>
  );
}
