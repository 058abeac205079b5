import { Suspense, useDeferredValue, useState } from 'react';
import { useSubscription } from 'snugql/react';
import { ErrorBoundary } from './error-boundary';
import { IssueDetail } from './issue-detail';
import { IssueList } from './issue-list';
import { Row } from './issue-row';
import { schema } from './schema';

/** Each event lands in the store, and so in every component that shows its issue. */
function Live() {
  const { error } = useSubscription(schema.subscription(_ => _.issueChanged(Row)));
  return <span className="live">{error ? 'Offline' : 'Live'}</span>;
}

export function App() {
  const [selected, setSelected] = useState<string>();
  // The issue before stays on the screen while the next one loads.
  const shown = useDeferredValue(selected);
  return (
    <>
      <header>
        <h1>Issues</h1>
        <Live />
      </header>
      <main>
        <IssueList selected={selected} onSelect={setSelected} />
        <section id="detail" aria-busy={shown !== selected}>
          <Suspense fallback={<p className="note">Loading…</p>}>
            <ErrorBoundary key={shown}>
              {shown ? <IssueDetail id={shown} /> : <p className="note">Choose an issue.</p>}
            </ErrorBoundary>
          </Suspense>
        </section>
      </main>
    </>
  );
}
