import '../../support/dom';
import { StrictMode, createElement as h, useCallback } from 'react';
import { Executor, Field, ObjectType } from 'snugql';
import { StoreProvider, useSubscription } from 'snugql/react';
import { Store } from 'snugql/store';
import { WebSocket } from 'ws';
import { Feed, feedSchema } from '../../graphql/live/feed';
import { useLiveServers } from '../../graphql/live/servers';
import { useScreen } from './screen';

@ObjectType('Post')
class Post {
  @Field() id!: string;
  @Field() text!: string;
}

const { act, mount } = useScreen();
const servers = useLiveServers();
const schema = feedSchema({ subscriptions: { transport: 'ws', reconnect: { baseDelay: 50 } } });
const posts = (options = {}) =>
  schema.subscription(_ => _.posted({ after: 0 }, _ => _.id.text), options);

async function until(isSo: () => unknown) {
  for (
    const end = Date.now() + 15_000;
    !isSo();
    await act(() => new Promise(go => setTimeout(go, 5)))
  )
    if (Date.now() > end) throw new Error(`It never came true: ${isSo}`);
}

async function show<Result>(hook: (prop: number) => Result) {
  const feed = new Feed();
  /** The `connectionParams` of each socket. */
  const greetings: unknown[] = [];
  const onConnect = ({ connectionParams }) => void greetings.push(connectionParams);
  const server = await servers.graphqlWs({ schema: feed.schema, onConnect } as object);
  const store = new Store(schema, new Executor({ url: server.url }));
  const seen: Result[] = [];
  function Probe({ value }) {
    if (seen.push(hook(value)) > 200) throw new Error('It renders for ever');
    return null;
  }
  const tree = (value: number) =>
    h(StrictMode, null, h(StoreProvider, { store }, h(Probe, { value })));
  const { root } = await mount(tree(0));
  const set = (value: number) => act(() => root.render(tree(value)));
  return {
    feed,
    greetings,
    server,
    store,
    seen,
    set,
    now: () => seen.at(-1)!,
    unmount: () => act(() => root.render(null)),
  };
}

test('status follows the connection, and the latest callbacks are used', async () => {
  const onReconnect = jest.fn();
  const { feed, server, seen, now, set, unmount } = await show(after => {
    const subscription = posts({ reconnectVariables: () => ({ after }) });
    return useSubscription(subscription, { onReconnect: () => onReconnect(after) }).status;
  });
  await until(() => now() === 'connected' && feed.listeners.size);
  await set(7);

  server.drop();
  await until(() => onReconnect.mock.calls.length);

  expect(seen.filter((status, index) => status !== seen[index - 1])).toEqual([
    'connecting',
    'connected',
    'reconnecting',
    'connected',
  ]);
  expect([onReconnect.mock.calls, feed.subscribed]).toEqual([[[7]], [{ after: 0 }, { after: 7 }]]);
  await unmount();
  await feed.listening(0);
});

test('onConnect is called when the server first listens, and again after a gap', async () => {
  const calls: string[] = [];
  const { feed, server } = await show(() =>
    useSubscription(posts(), {
      onConnect: () => calls.push(`connect to ${feed.subscribed.length}`),
      onReconnect: () => calls.push('reconnect'),
    }),
  );
  await until(() => calls.length);
  server.drop();
  await until(() => calls.length > 1);

  expect(calls).toEqual(['connect to 1', 'connect to 2', 'reconnect']);
});

test('restart brings back one that has failed, keeps its data, and calls onReconnect', async () => {
  const onReconnect = jest.fn();
  const { feed, server, store, now, unmount } = await show(() => ({
    ...useSubscription<any>(posts({ reconnect: false, reconnectVariables: () => ({ after: 1 }) }), {
      onReconnect,
    }),
  }));
  feed.post('first');
  await until(() => now().data);
  const { restart } = now();
  server.drop();
  await until(() => now().status === 'failed');
  expect(now().error!.name).toBe('TransportError');

  await act(() => restart());

  await until(() => onReconnect.mock.calls.length);
  expect(now()).toMatchObject({ status: 'connected', error: undefined, loading: false, restart });
  await act(() => store.update(draft => draft.edit(Post, '1', { text: 'edited' })));
  expect(now().data.posted.text).toBe('edited');
  feed.post('second');
  await until(() => now().data.posted.text === 'second');
  await unmount();
  restart();
  await feed.listening(0);
  expect([store.inspect().watchers, feed.subscribed.length]).toEqual([[], 2]);
});

test('one that is skipped or cleared is idle, and does not restart', async () => {
  const { feed, store, now, set } = await show(isOn => ({
    ...useSubscription(posts(), { skip: !isOn }),
  }));
  now().restart();
  expect(now().status).toBe('idle');
  await set(1);
  await until(() => feed.listeners.size);
  const { restart } = now();

  await act(() => store.clear());
  await act(() => restart());

  await feed.listening(0);
  expect([now().status, feed.subscribed.length]).toEqual(['idle', 1]);
});

test('a component that does not read status is not rendered for it', async () => {
  const { feed, seen, now, unmount } = await show(() =>
    useSubscription(posts({ connectionParams: () => ({}) })),
  );
  const renders = seen.length;

  await until(() => feed.listeners.size);

  expect([seen.length, now().status]).toEqual([renders, 'connected']);
  await unmount();
});

test('a memoized connectionParams subscribes anew when it is replaced, and not before', async () => {
  const { greetings, feed, now, set } = await show(value => {
    const token = value < 2 ? value : 'last';
    const connectionParams = useCallback(() => ({ token }), [token]);
    return useSubscription(posts({ connectionParams })).status;
  });
  for (const [value, count] of [1, 2, 3, 3].entries()) {
    await set(value);
    await until(() => now() === 'connected' && feed.subscribed.length === count);
  }

  expect(greetings).toEqual([{ token: 0 }, { token: 1 }, { token: 'last' }]);
  await feed.listening(1);
});

describe('options that each render makes anew', () => {
  test.each<[string, () => object]>([
    ['a connectionParams function', () => ({ connectionParams: () => ({}) })],
    ['params with a Date', () => ({ connectionParams: { since: new Date(0), log() {} } })],
    ['a test in reconnect', () => ({ reconnect: { when: () => false } })],
    ['a WebSocket class', () => ({ webSocket: class extends WebSocket {} })],
  ])('%s subscribes once', async (_, options) => {
    const { feed, now, set } = await show(() => useSubscription(posts(options())).status);
    await until(() => now() === 'connected' && feed.listeners.size);
    await set(1);
    expect([now(), feed.subscribed.length]).toEqual(['connected', 1]);
  });

  test('a reconnection and a restart call the newest connectionParams', async () => {
    const { greetings, server, now, set } = await show(token => ({
      ...useSubscription(posts({ connectionParams: () => ({ token }) })),
    }));
    await until(() => now().status === 'connected');
    await set(1);
    server.drop();
    await until(() => greetings.length === 2 && now().status === 'connected');
    await set(2);
    await act(() => now().restart());
    await until(() => now().status === 'connected');
    expect(greetings).toEqual([{ token: 0 }, { token: 1 }, { token: 2 }]);
  });

  test("a user's transport subscribes once, and the newest one reconnects", async () => {
    const used: number[] = [];
    let drop!: (error: Error) => void;
    const { now, set } = await show(value => {
      const transport = {
        value,
        async *subscribe({ onSubscribed }) {
          used.push(this.value);
          onSubscribed();
          yield await new Promise((_, reject) => (drop = reject));
        },
      };
      return useSubscription(posts({ transport })).status;
    });
    await until(() => now() === 'connected');
    await set(1);
    await set(2);
    await act(() => drop(new Error('Lost')));
    await until(() => used.length > 1);
    expect(used).toEqual([0, 2]);
  });

  test('functions share a socket only if they give the same', async () => {
    const useAs = (user: string) =>
      useSubscription(posts({ connectionParams: () => ({ user }) })).status;
    const { feed, greetings } = await show(() => [useAs('ann'), useAs('bob'), useAs('ann')]);
    await until(() => feed.listeners.size === 3);
    expect(greetings.map(one => JSON.stringify(one)).sort()).toEqual([
      '{"user":"ann"}',
      '{"user":"bob"}',
    ]);
  });

  test.each<[string, (value: number) => ReturnType<typeof posts>]>([
    ['params', user => posts({ connectionParams: { user } })],
    ['a Date in params', time => posts({ connectionParams: { since: new Date(time) } })],
    ['params to a function', value => posts({ connectionParams: value ? () => ({}) : {} })],
    ['the URL', value => posts({ url: `?v=${value}`, connectionParams: () => ({}) })],
    [
      'variables',
      after =>
        schema.subscription(_ => _.posted({ after }, _ => _.id), { connectionParams: () => ({}) }),
    ],
  ])('a change of %s subscribes anew', async (_, build) => {
    const { feed, set } = await show(value => useSubscription(build(value)).status);
    await until(() => feed.listeners.size);
    await set(1);
    await until(() => feed.subscribed.length === 2 && feed.listeners.size === 1);
  });
});
