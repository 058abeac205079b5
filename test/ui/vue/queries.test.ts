import { mount, problems, using } from './mount';
import { TransportError, UsageError } from 'snugql';
import {
  provideStore,
  useConnection,
  useObject,
  useQuery,
  useStore,
  useSuspenseQuery,
} from 'snugql/vue';
import { h, KeepAlive, nextTick, onErrorCaptured, ref, Suspense, watchEffect } from 'vue';
import { settle } from '../../state/support/club';
import { Member, names, setUp } from '../../state/support/store';

const nameOf = ({ data, loading }: any) =>
  `${data.value?.user.name ?? '-'}${loading.value ? '…' : ''}`;

function oneMember(options?: object) {
  const all = setUp();
  const id = ref<string | null>('ann');
  const use = () => useQuery<any>(() => id.value && all.one(id.value), options);
  return { ...all, id, ...using(all.store, use, nameOf) };
}

afterEach(() => jest.useRealTimers());
const fakeIntervals = () =>
  jest.useFakeTimers({ doNotFake: ['Date', 'setImmediate', 'nextTick', 'queueMicrotask'] });
const pass = (time: number) => (jest.advanceTimersByTime(time), settle());

describe('useQuery', () => {
  test('an equal operation that is built again causes no request and no render', async () => {
    const { club, store, one } = setUp();
    const other = ref(0);
    const use = () => useQuery(() => (void other.value, one('ann')), { policy: 'network-only' });
    const { renders } = using(store, use, nameOf);
    await settle();
    other.value++;
    await settle();
    expect([renders, club.sent.length]).toEqual([['-…', 'Ann'], 1]);
  });

  test('what the store has is in the first render, from a plain value or a ref', async () => {
    const { club, store, one } = setUp();
    await store.fetch(one('ann'));
    for (const given of [one('ann'), ref(one('ann'))])
      expect(using(store, () => useQuery(given), nameOf).renders).toEqual(['Ann']);
    await settle();
    expect(club.sent).toHaveLength(1);
  });

  test("the old variables' data is at once previousData, and never data", async () => {
    const { id, result, renders, club } = oneMember();
    await settle();
    const now = () => [nameOf(result), result.previousData.value?.user.name];
    expect(now()).toEqual(['Ann', undefined]);
    id.value = 'cy';
    expect(now()).toEqual(['-…', 'Ann']);
    id.value = 'bob';
    await settle();
    expect(now()).toEqual(['Bob', 'Ann']);
    id.value = 'ann';
    expect(now()).toEqual(['Ann', 'Bob']);
    await settle();
    expect([renders, club.sent.length]).toEqual([['-…', 'Ann', '-…', 'Bob', 'Ann'], 2]);
  });

  test('a request that nobody waits for is cancelled, and its late reply ignored', async () => {
    const { id, club, result, renders, unmount } = oneMember();
    await settle();
    club.hold();
    for (const next of ['bob', 'cy']) {
      id.value = next;
      await settle();
    }
    expect([club.aborted, result.previousData.value.user.name]).toEqual([1, 'Ann']);
    await club.held[1].release();
    await club.held[0].release();
    expect(renders.join()).not.toContain('Bob');
    expect(nameOf(result)).toBe('Cy');

    const refetched = result.refetch();
    await settle();
    unmount();
    await settle();
    expect([club.aborted, await refetched]).toEqual([2, undefined]);
  });

  test('two components share a request, which outlives one of them', async () => {
    const { club, store, one } = setUp();
    club.hold();
    const [first, second] = [0, 1].map(() => using(store, () => useQuery(one('ann')), nameOf));
    await settle();
    first.unmount();
    await settle();
    await club.releaseAll();
    expect([second.renders, club.sent.length, club.aborted]).toEqual([['-…', 'Ann'], 1, 0]);
  });

  test('a skipped query sends nothing and has no data', async () => {
    const skip = ref(true);
    const { club, id, result, renders } = oneMember(() => ({ skip: skip.value }));
    expect([await result.refetch(), club.sent]).toEqual([undefined, []]);
    skip.value = false;
    await settle();
    id.value = null;
    await settle();
    expect(renders).toEqual(['-', '-…', 'Ann', '-']);
  });

  test('a failed refetch keeps the data, and the next takes the error away', async () => {
    const { club, result } = oneMember();
    await settle();
    club.hold();
    const failed = result.refetch();
    await settle();
    await club.held[0].fail();
    expect([await failed, nameOf(result)]).toEqual([undefined, 'Ann']);
    expect(result.error.value).toBeInstanceOf(TransportError);
    await club.releaseAll();
    club.edit('ann', { name: 'Anna' });
    expect((await result.refetch()).user.name).toBe('Anna');
    expect([nameOf(result), result.error.value]).toEqual(['Anna', undefined]);
  });

  test('a getter that begins to throw gives its error, and not the old data', async () => {
    const { id, result } = oneMember();
    await settle();
    id.value = {} as any;
    await settle();
    expect([result.data.value, result.error.value?.message]).toEqual([
      undefined,
      expect.stringContaining('id'),
    ]);
    id.value = 'ann';
    expect([nameOf(result), result.error.value]).toEqual(['Ann', undefined]);
  });

  test('polls never overlap, follow their interval and end with the component', async () => {
    fakeIntervals();
    const pollInterval = ref(100);
    const { club, unmount } = oneMember({ pollInterval });
    await settle();
    await pass(100);
    expect(club.sent).toHaveLength(2);
    club.hold();
    for (let polls = 0; polls < 3; polls++) await pass(100);
    await club.releaseAll();
    pollInterval.value = 0;
    await nextTick();
    await pass(500);
    pollInterval.value = 100;
    await nextTick();
    unmount();
    await pass(500);
    expect(club.sent).toHaveLength(3);
  });

  test.each(['bob', null])('clear leaves nothing of the old user, with the id %s', async next => {
    const { id, store, result } = oneMember();
    await settle();
    id.value = next;
    await settle();
    store.clear();
    expect([result.data.value, result.previousData.value]).toEqual([undefined, undefined]);
    id.value = 'cy';
    await settle();
    expect([nameOf(result), result.previousData.value]).toEqual(['Cy', undefined]);
  });

  test('an effect that changes the store does not come to depend on it', async () => {
    const { store } = oneMember();
    await settle();
    const edit = (name: string) => store.update(draft => draft.edit(Member, 'ann', { name }));
    const effect = jest.fn(() => edit('A'));
    using(store, () => watchEffect(effect));
    edit('B');
    await settle();
    expect(effect).toHaveBeenCalledTimes(1);
  });

  test('a page that is kept alive stays current, but neither polls nor follows its variables', async () => {
    fakeIntervals();
    const { club, store, one, rename } = setUp();
    const route = ref('ann');
    const Page = {
      setup() {
        const result = useQuery(() => one(route.value), { pollInterval: 100 });
        return () => nameOf(result);
      },
    };
    const { element } = mount(store, () =>
      h(KeepAlive, route.value === 'settings' ? h('hr') : h(Page)),
    );
    await settle();
    route.value = 'settings';
    await settle();
    await pass(500);
    await store.mutate(rename('ann', 'Anna'));
    route.value = 'ann';
    await nextTick();
    expect([element.textContent, club.sent.length]).toEqual(['Anna', 2]);
    await pass(100);
    expect(club.sent).toHaveLength(3);
  });
});

describe('rows', () => {
  test('of all the rows, only the changed one renders', async () => {
    const { store, everyone, rename } = setUp();
    const renders: string[] = [];
    const Row = {
      props: ['member'],
      setup: props => () => h('li', renders.push(props.member.shout()) && props.member.name),
    };
    const { element } = mount(store, {
      setup() {
        const { data } = useQuery<any>(everyone);
        return () => data.value?.users.map(member => h(Row, { key: member.id, member }));
      },
    });
    await settle();
    await store.mutate(rename('bob', 'Rob'));
    await settle();
    expect([element.textContent, renders]).toEqual(['AnnRobCy', ['ANN!', 'BOB!', 'CY!', 'ROB!']]);
  });

  test('useObject follows its key or snapshot, and never sends', async () => {
    const { club, store, everyone } = setUp();
    const key = ref<unknown>('ann');
    const { result, renders } = using(
      store,
      () => useObject(Member, key),
      it => it.value && it.value.name,
    );
    const { users } = await store.fetch<any>(everyone);
    await settle();
    store.update(draft => draft.edit(Member, 'bob', { name: 'Rob' }));
    await settle();
    key.value = users[1];
    expect(result.value!.name).toBe('Rob');
    await settle();
    store.update(draft => draft.delete(Member, 'bob'));
    await settle();
    key.value = null;
    await settle();
    expect([renders, club.sent.length]).toEqual([
      ['undefined', 'Ann', 'Rob', 'null', 'undefined'],
      1,
    ]);
  });

  test('useConnection loads each page once, however often it is asked', async () => {
    const { club, store, schema } = setUp();
    const members = () =>
      schema.paginate(_ => _.members({ first: 2 }, _ => _.nodes(Member)), 'members');
    const { result, renders } = using(
      store,
      () => useConnection(members),
      it => `${names(it.nodes.value)} ${it.hasMore.value}`,
    );
    await settle();
    await Promise.all([result.loadMore(), result.loadMore()]);
    await result.loadMore();
    expect([renders, club.sent.length]).toEqual([
      [' false', 'Ann Bob true', 'Ann Bob Cy false'],
      2,
    ]);
  });
});

describe('useSuspenseQuery', () => {
  function suspended(build: (all: ReturnType<typeof setUp>) => any) {
    const all = setUp();
    all.club.hold();
    const caught: unknown[] = [];
    const Page = {
      async setup() {
        const result = await useSuspenseQuery(() => build(all));
        return () => h('p', nameOf(result));
      },
    };
    const page = mount(all.store, {
      setup() {
        onErrorCaptured(error => !caught.push(error));
        return () => h(Suspense, null, { default: () => h(Page), fallback: () => h('p', 'Wait') });
      },
    });
    return { ...all, ...page, caught };
  }

  test('shows the fallback, then the data, and then follows changes and variables', async () => {
    const id = ref('ann');
    const { club, store, element, rename } = suspended(({ one }) => one(id.value));
    const shown = async () => (await settle(), element.textContent);
    expect(await shown()).toBe('Wait');
    await club.releaseAll();
    expect(await shown()).toBe('Ann');
    await store.mutate(rename('ann', 'Anna'));
    expect(await shown()).toBe('Anna');
    id.value = 'bob';
    expect([await shown(), club.sent.length]).toEqual(['Bob', 3]);
  });

  test('gives a failure to onErrorCaptured', async () => {
    const { club, caught } = suspended(({ one }) => one('ann'));
    await settle();
    await club.held[0].fail();
    expect(caught).toEqual([expect.any(TransportError)]);
    // Vue goes on to render the component whose setup has failed.
    problems.length = 0;
  });

  test('cancels its request if it is unmounted while it waits', async () => {
    const { club, caught, unmount } = suspended(({ one }) => one('ann'));
    await settle();
    unmount();
    await settle();
    expect([club.aborted, caught]).toEqual([1, []]);
  });
});

describe('provideStore', () => {
  test("in setup, serves that component and those below it in place of the app's", () => {
    const [outer, inner] = [setUp().store, setUp().store];
    const found: unknown[] = [];
    const Child = { setup: () => (found.push(useStore()), () => '') };
    mount(outer, { setup: () => (provideStore(inner), found.push(useStore()), () => h(Child)) });
    expect(found.map(store => store === inner)).toEqual([true, true]);
  });

  test('mistakes are errors that say what to do', () => {
    const { store, everyone, rename } = setUp();
    const thrown = (use: () => unknown, on: any = store) =>
      using(on, () => {
        try {
          return use();
        } catch (error) {
          return error instanceof UsageError && error.message;
        }
      }).result;
    expect(() => useQuery(everyone)).toThrow('in setup');
    expect(() => provideStore(store)).toThrow('provideStore(store, app)');
    expect(thrown(() => useQuery(everyone), null)).toMatch('No store');
    expect(thrown(() => useQuery(rename('ann', 'A')))).toMatch('not a mutation');
    expect(thrown(() => useConnection(everyone))).toMatch('schema.paginate');
    expect(thrown(() => useQuery(everyone, { pollInterval: -1 }))).toMatch('pollInterval');
  });
});
