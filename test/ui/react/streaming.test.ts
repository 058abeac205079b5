import { PassThrough } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { createElement as h, Suspense } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { StoreProvider, useSuspenseQuery } from 'snugql/react';
import { setUp } from '../../state/support/store';

test('two streams that suspend at once each fetch into their own store', async () => {
  const pages = ['Ann', 'Other'].map(name => {
    const { store, club, one } = setUp();
    club.edit('ann', { name });
    const Name = () => h('p', null, useSuspenseQuery<any>(one('ann')).data.user.name);
    const sink = new PassThrough();
    const { pipe } = renderToPipeableStream(
      h(StoreProvider, { store }, h(Suspense, null, h(Name))),
      {
        onAllReady: () => void pipe(sink),
      },
    );
    return textOf(sink).then(html => [/<p>(.*)<.p>/.exec(html)?.[1], club.sent.length]);
  });
  expect(await Promise.all(pages)).toEqual([
    ['Ann', 1],
    ['Other', 1],
  ]);
});
