// Pages of the Next.js app that render from a store on the server, as docs/react.md has them.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createSchema, createYoga } from 'graphql-yoga';
import { launch } from '../browser/launch';
import { shown } from '../browser/screen';

export const STORE_PAGES = {
  'app/store/api.js': `import { Executor, Field, ObjectType, Schema } from 'snugql';
    import { Store } from 'snugql/store';
    export class User {
      get greeting() { return 'Hello, ' + this.name }
    }
    for (const name of ['id', 'name']) Field()(User.prototype, name);
    ObjectType('User')(User);
    const field = (name, kind, type) => ({ name, args: [], type: { kind, name: type } });
    export const schema = Schema.fromIntrospection({
      queryType: { name: 'Query' },
      types: [
        { kind: 'OBJECT', name: 'User', fields: [field('id', 'SCALAR', 'ID'), field('name', 'SCALAR', 'String')] },
        { kind: 'OBJECT', name: 'Query', fields: [field('me', 'OBJECT', 'User'), field('inbox', 'SCALAR', 'String')] },
      ],
    });
    export const me = () => schema.query(_ => _.me(User));
    export const inbox = () => schema.query(_ => _.inbox);
    export const makeStore = url => new Store(schema, new Executor({ url }));`,
  'app/store/provider.js': `'use client';
    import { useState } from 'react';
    import { StoreProvider } from 'snugql/react';
    import { makeStore } from './api';
    export function Provider({ url, children }) {
      const [store] = useState(() => makeStore(url));
      return <StoreProvider store={store}>{children}</StoreProvider>;
    }`,
  'app/store/parts.js': `'use client';
    import { useEffect, useState } from 'react';
    import { useQuery, useSuspenseQuery } from 'snugql/react';
    import { inbox, me } from './api';
    export function Greeting() {
      const { data, loading, refetch } = useQuery(me());
      return <h1 onClick={refetch}>{loading ? 'Loading' : data.me.greeting}</h1>;
    }
    export function Inbox() {
      const { data } = useSuspenseQuery(inbox());
      const [isHydrated, setHydrated] = useState(false);
      useEffect(() => setHydrated(true), []);
      return <p data-hydrated={isHydrated}>{data.inbox}</p>;
    }`,
  'app/store/page.js': `import { Suspense } from 'react';
    import { HydrateStore } from 'snugql/react';
    import { inbox, makeStore, me } from './api';
    import { Greeting, Inbox } from './parts';
    import { Provider } from './provider';
    async function Preloaded({ url, query, children }) {
      const store = makeStore(url);
      await store.fetch(query);
      return <HydrateStore from={store.extract()}>{children}</HydrateStore>;
    }
    export default async function Page({ searchParams }) {
      const { url } = await searchParams;
      return <Provider url={url}>
        <Preloaded url={url} query={me()}><Greeting /></Preloaded>
        <Suspense fallback="Wait"><Preloaded url={url} query={inbox()}><Inbox /></Preloaded></Suspense>
      </Provider>;
    }`,
};

/** An API in which every user has the same id, so that a shared store would mix them up. */
async function startApi(beforeReply: () => unknown = () => {}) {
  const asked: string[] = [];
  const answer =
    (value: (user: string) => unknown) =>
    async (_root, _args, { request }, { fieldName }) => {
      const user = new URL(request.url).searchParams.get('user')!;
      asked.push(`${user} ${fieldName}`);
      await beforeReply();
      return value(user);
    };
  const schema = createSchema({
    typeDefs: 'type User { id: ID, name: String } type Query { me: User, inbox: String }',
    resolvers: {
      Query: {
        me: answer(name => ({ id: 'me', name })),
        inbox: answer(name => `Mail for ${name}`),
      },
    },
  });
  const server = createServer(createYoga({ schema, logging: false })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  const pathFor = (user: string) => `/store?${new URLSearchParams({ url: `${url}?user=${user}` })}`;
  return { asked, pathFor, close: () => server.close().closeAllConnections() };
}

export function describeStorePages(origin: () => string) {
  let api: Awaited<ReturnType<typeof startApi>>;
  afterEach(() => api?.close());

  test("two users' pages, rendered at once, have only their own data", async () => {
    let release!: () => void;
    const allHaveAsked = new Promise<void>(resolve => (release = resolve));
    api = await startApi(() => (api.asked.length === 4 && release(), allHaveAsked));
    const [ann, bob] = await Promise.all(
      ['Annabel', 'Bobbie'].map(async user => (await fetch(origin() + api.pathFor(user))).text()),
    );

    expect(ann).toMatch(/<h1>Hello, Annabel<\/h1>[^]*>Mail for Annabel<\/p>/);
    expect(bob).toMatch(/<h1>Hello, Bobbie<\/h1>[^]*>Mail for Bobbie<\/p>/);
    expect([ann.includes('Bobbie'), bob.includes('Annabel')]).toEqual([false, false]);
    expect(api.asked).toHaveLength(4);
  });

  test('a streamed page is hydrated with no second fetch and no mismatch', async () => {
    api = await startApi();
    const browser = await launch('chromium');
    try {
      const page = await browser.newPage();
      const problems: string[] = [];
      page.on('pageerror', error => problems.push(String(error)));
      page.on('console', message => {
        const isIcon = message.location().url?.endsWith('favicon.ico');
        if (message.type() === 'error' && !isIcon) problems.push(message.text());
      });
      await page.goto(origin() + api.pathFor('Ann'));
      await page.waitForSelector('[data-hydrated=true]');
      await shown(page, 'Hello, Ann');
      await Promise.all([
        page.waitForResponse(reply => reply.request().method() === 'POST'),
        page.click('h1'),
      ]);

      // The server asked for each once, and the click once more.
      expect(api.asked.sort()).toEqual(['Ann inbox', 'Ann me', 'Ann me']);
      expect(problems).toEqual([]);
    } finally {
      await browser.close();
    }
  });
}
