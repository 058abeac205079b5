import { using } from './mount';
import { Executor } from 'snugql';
import { Store } from 'snugql/store';
import { mockClient } from 'snugql/testing';
import { useSubscription } from 'snugql/vue';
import { computed, nextTick, ref, watch } from 'vue';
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

test('the newest reconnectVariables of a getter is used, and its new connectionParams subscribes anew', async () => {
  const schema = feedSchema({ subscriptions: { transport: 'ws', reconnect: { baseDelay: 5 } } });
  const feed = new Feed();
  const greetings: unknown[] = [];
  const onConnect = ({ connectionParams }) => void greetings.push(connectionParams);
  const server = await servers.graphqlWs({ schema: feed.schema, onConnect } as object);
  const [count, token] = [ref(0), ref('ada')];
  const connectionParams = computed(() => {
    const { value } = token;
    return () => ({ token: value });
  });
  const { result, unmount } = using(new Store(schema, new Executor({ url: server.url })), () =>
    useSubscription(() => {
      const after = count.value;
      return schema.subscription(_ => _.posted({ after: 0 }, _ => _.text), {
        connectionParams: connectionParams.value,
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
  expect(feed.subscribed[1]).toEqual({ after: 1 });

  token.value = 'bob';
  await until(() => feed.subscribed.length === 3);
  expect(greetings).toEqual([{ token: 'ada' }, { token: 'ada' }, { token: 'bob' }]);
  unmount();
});
