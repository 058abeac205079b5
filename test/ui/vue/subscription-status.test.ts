import { using } from './mount';
import { Executor } from 'snugql';
import { Store } from 'snugql/store';
import { mockClient } from 'snugql/testing';
import { useSubscription } from 'snugql/vue';
import { nextTick, ref, watch } from 'vue';
import { Feed, feedSchema, until } from '../../graphql/live/feed';
import { useLiveServers } from '../../graphql/live/servers';

const servers = useLiveServers();

test('status follows the connection, and restart subscribes again until the store is cleared', async () => {
  const schema = feedSchema({ subscriptions: { transport: 'ws' } });
  const client = mockClient(schema);
  const store = new Store(schema, new Executor({ url: 'http://127.0.0.1/graphql', client }));
  const onReconnect = jest.fn();
  const posts = schema.subscription(_ => _.posted(_ => _.text));
  const { status, restart, data } = using(store, () =>
    useSubscription(posts, { onReconnect }),
  ).result;
  const seen: string[] = [];
  watch(status, now => seen.push(now), { immediate: true, flush: 'sync' });
  await until(() => status.value === 'ended');

  restart();
  expect(data.value).toBeDefined();
  await until(() => status.value === 'ended');
  store.clear();
  restart();

  const run = ['connecting', 'connected', 'ended'];
  expect(seen).toEqual([...run, ...run, 'idle']);
  expect(onReconnect).toHaveBeenCalledTimes(1);
});

test('a getter that makes new functions does not subscribe again, and the newest ones reconnect', async () => {
  const schema = feedSchema({ subscriptions: { transport: 'ws', reconnect: { baseDelay: 5 } } });
  const feed = new Feed();
  const greetings: unknown[] = [];
  const onConnect = ({ connectionParams }) => void greetings.push(connectionParams);
  const server = await servers.graphqlWs({ schema: feed.schema, onConnect } as object);
  const count = ref(0);
  const { result, unmount } = using(new Store(schema, new Executor({ url: server.url })), () =>
    useSubscription(() => {
      const after = count.value;
      return schema.subscription(_ => _.posted({ after: 0 }, _ => _.text), {
        connectionParams: () => ({ token: after }),
        reconnectVariables: () => ({ after }),
      });
    }),
  );
  await until(() => result.status.value === 'connected' && feed.listeners.size);

  count.value++;
  await nextTick();
  expect(result.status.value).toBe('connected');
  server.drop();

  await until(() => feed.subscribed.length === 2);
  expect([greetings, feed.subscribed[1]]).toEqual([[{ token: 0 }, { token: 1 }], { after: 1 }]);
  unmount();
});
