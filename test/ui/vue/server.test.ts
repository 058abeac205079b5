import { mount, prepare } from './mount';
import { TransportError } from 'snugql';
import { useConnection, useObject, useQuery, useSubscription, useSuspenseQuery } from 'snugql/vue';
import { createSSRApp, h, Suspense } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { settle } from '../../state/support/club';
import { Member, names, setUp } from '../../state/support/store';

type Side = ReturnType<typeof setUp>;

function pageFor({ schema, one, everyone }: Side, options?: object) {
  const Row = {
    props: ['id'],
    setup(props) {
      const member = useObject(Member, () => props.id);
      return () => h('li', `${member.value?.shout()} ${member.value?.joined.getUTCFullYear()}`);
    },
  };
  const Pages = {
    async setup() {
      const { nodes, hasMore } = useConnection(
        schema.paginate(_ => _.members({ first: 1 }, _ => _.nodes(Member)), 'members'),
        options,
      );
      const { data } = await useSuspenseQuery<any>(
        schema.query(_ => _.stats(_ => _.users)),
        options,
      );
      return () => h('p', `${names(nodes.value)} of ${data.value.stats.users} ${hasMore.value}`);
    },
  };
  return {
    setup() {
      const all = useQuery<any>(everyone, options);
      const last = useQuery<any>(
        () => all.data.value && one(all.data.value.users.at(-1).id, _ => _.avatar),
        options,
      );
      return () =>
        h('main', [
          h('h1', `${all.loading.value} ${last.data.value?.user.avatar} ${all.error.value}`),
          h(
            'ul',
            all.data.value?.users.map(({ id }) => h(Row, { id, key: id })),
          ),
          h(Suspense, null, () => h(Pages)),
        ]);
    },
  };
}

const render = (side: Side, page: object = pageFor(side)) =>
  renderToString(prepare(createSSRApp(page), side.store));

test.each(['cache-first', 'cache-and-network', 'network-only'])(
  'a page is rendered whole, and hydrated with no request and no mismatch, under %s',
  async policy => {
    const [server, browser] = [setUp(), setUp()];
    const html = await render(server, pageFor(server, { policy }));
    expect(html).toMatch(/false Cy@80 undefined.*ANN! 2020.*Ann of 3 true/);
    expect(server.club.sent).toHaveLength(4);

    browser.store.restore(server.store.extract());
    const { element } = mount(browser.store, pageFor(browser, { policy }), createSSRApp, html);
    await settle();
    expect([element.innerHTML, browser.club.sent]).toEqual([html, []]);
    await browser.store.mutate(browser.rename('bob', 'Rob'));
    await settle();
    expect(element.textContent).toContain('ROB!');
  },
);

test("two users' requests at once see only their own data", async () => {
  const sides = [setUp({ names: ['Ann'] }), setUp({ names: ['Zed'] })];
  for (const { club } of sides) club.hold();
  const pages = Promise.all(sides.map(side => render(side)));
  await settle();
  while (sides.some(({ club }) => club.held.length))
    for (const { club } of [...sides].reverse()) await club.held[0]?.release();
  const [ann, zed] = (await pages).map((html, i) => html + sides[i].store.extract());
  expect([/ANN!/.test(ann), /zed/i.test(ann), /ZED!/.test(zed), /ann/i.test(zed)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

const listOf = ({ everyone }: Side) => ({
  setup() {
    const { data, error, loading } = useQuery<any>(everyone);
    return () => h('p', `${names(data.value?.users)} ${error.value} ${loading.value}`);
  },
});

test('a query that fails on the server is reported, and left to the browser with no mismatch', async () => {
  const [server, browser] = [setUp(), setUp()];
  server.club.hold();
  const html = render(server, listOf(server));
  await settle();
  await server.club.held[0].fail();
  expect([await html, server.reported]).toEqual([
    '<p>undefined undefined true</p>',
    [expect.any(TransportError)],
  ]);
  browser.store.restore(server.store.extract());
  const { element } = mount(browser.store, listOf(browser), createSSRApp, await html);
  await settle();
  expect(element.textContent).toBe('Ann Bob Cy undefined false');
});

test('data that has gone stale on its way is hydrated as it is, and then fetched', async () => {
  const [server, browser] = [setUp(), setUp({ maxAge: 0, names: ['Zed'] })];
  const html = await render(server, listOf(server));
  browser.store.restore(server.store.extract());
  const { element } = mount(browser.store, listOf(browser), createSSRApp, html);
  await settle();
  expect([element.textContent, browser.club.sent.length]).toEqual(['Zed undefined false', 1]);
});

test('a server starts no poll and no subscription', async () => {
  const server = setUp();
  const [interval, subscribe] = [
    jest.spyOn(globalThis, 'setInterval'),
    jest.spyOn(server.store, 'subscribe'),
  ];
  await render(server, {
    setup() {
      useQuery(server.everyone, { pollInterval: 10 });
      useSubscription(server.schema.subscription(_ => _.joined(Member)));
      return () => '';
    },
  });
  expect([interval.mock.calls, subscribe.mock.calls, server.club.sent.length]).toEqual([[], [], 1]);
});
