import { useMutation, useSuspenseQuery } from 'snugql/react';
import { Issue } from './api';
import { Failure } from './failure';
import { schema } from './schema';

class Detail extends Issue.$select(_ => _.id.title.body.createdAt.author(_ => _.name)) {
  get byline() {
    const day = this.createdAt.toLocaleDateString('en-GB', { dateStyle: 'long' });
    return `#${this.id}, opened by ${this.author.name} on ${day}`;
  }
}

export function IssueDetail({ id }: { id: string }) {
  const { issue } = useSuspenseQuery(schema.query(_ => _.issue({ id }, Detail))).data;
  const [rename, { loading, error }] = useMutation(
    (title: string) => schema.mutation(_ => _.rename({ id, title }, Detail)),
    { optimistic: (draft, title) => draft.edit(Detail, id, { title }) },
  );
  if (!issue) return <p className="note">There is no such issue.</p>;
  return (
    <article>
      <h2>{issue.title}</h2>
      <p className="note">{issue.byline}</p>
      <p>{issue.body}</p>
      <form action={form => void rename(String(form.get('title')))}>
        <input name="title" aria-label="New title" placeholder="New title" required />
        <button disabled={loading}>{loading ? 'Saving…' : 'Rename'}</button>
      </form>
      {error && <Failure error={error} />}
      <p className="note">The server refuses a title that is taken. A second tab follows along.</p>
    </article>
  );
}
