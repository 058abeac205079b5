import { using } from './mount';
import { ErrorResponse, Executor } from 'snugql';
import { Store } from 'snugql/store';
import { useMutation, useQuery, useSubscription } from 'snugql/vue';
import { effectScope, ref } from 'vue';
import { settle } from '../../state/support/club';
import { streamingClient } from '../../state/support/parts';
import { Member, names, setUp } from '../../state/support/store';

describe('useMutation', () => {
  async function renaming() {
    const all = setUp();
    const list = using(
      all.store,
      () => useQuery<any>(all.everyone),
      it => names(it.data.value?.users),
    );
    const [rename, state] = using(all.store, () =>
      useMutation<any, [string, string]>(all.rename, {
        optimistic: (draft, id, name) => draft.edit(Member, id, { name }),
      }),
    ).result;
    await settle();
    all.club.hold();
    return { ...all, list, rename, state };
  }

  test('a refused guess is taken back, and its ignored failure is in error', async () => {
    const { club, list, rename, state } = await renaming();
    void rename('bob', 'refused');
    expect(state.loading.value).toBe(true);
    await settle();
    await club.releaseAll();
    expect(list.renders.slice(1)).toEqual(['Ann Bob Cy', 'Ann refused Cy', 'Ann Bob Cy']);
    expect([state.loading.value, state.error.value]).toEqual([false, expect.any(ErrorResponse)]);
    await expect(rename('bob', 'refused')).rejects.toThrow('Refused');
    state.reset();
    expect(state.error.value).toBeUndefined();
  });

  test('of calls that overlap, the latest gives data, and it loads until all have ended', async () => {
    const { club, rename, state } = await renaming();
    void [rename('ann', 'A'), rename('bob', 'B')];
    await settle();
    await club.held[1].release();
    expect(state.loading.value).toBe(true);
    await club.releaseAll();
    expect([state.loading.value, state.data.value.rename.name]).toEqual([false, 'B']);
  });

  test('a reply that comes after clear is not shown', async () => {
    const { club, store, rename, state } = await renaming();
    void rename('ann', 'A');
    await settle();
    store.clear();
    await club.releaseAll();
    expect([state.loading.value, state.data.value]).toEqual([false, undefined]);
  });

  test('update is given the result and the arguments, also after unmounting', async () => {
    const { store, everyone, join } = setUp();
    await store.fetch(everyone);
    const { result, unmount } = using(store, () =>
      useMutation<any, [string, 'append' | 'prepend']>(name => join(name), {
        update: (draft, { join }, _, end) => draft[end](everyone, 'users', join),
      }),
    );
    const joined = result[0]('Di', 'prepend');
    unmount();
    expect((await joined).join.name).toBe('Di');
    expect(names(store.read<any>(everyone).users)).toBe('Di Ann Bob Cy');
  });

  test("errors that errorPolicy 'all' keeps are in error", async () => {
    const { store, schema } = setUp();
    const build = () =>
      schema.mutation(_ => _.rename({ id: 'ann', name: 'refused' }, Member), {
        errorPolicy: 'all',
      });
    const [rename, { error }] = using(store, () => useMutation(build)).result;
    expect((await rename()).errors).toHaveLength(1);
    expect(error.value!.message).toMatch('Refused');
  });
});

describe('useSubscription', () => {
  const DI = { id: 'di', name: 'Di', joined: '2020-01-02T03:04:05Z' };

  function live() {
    const all = setUp();
    const events = streamingClient('events', all.club.client.send);
    const executor = new Executor({ url: 'http://127.0.0.1/', client: events.client, timeout: 0 });
    const joined = (size = 1) =>
      all.schema.subscription(_ => _.joined(_ => _.id.name.avatar({ size }))) as any;
    return { ...all, events, joined, store: new Store(all.schema, executor) };
  }

  test('gives each event to update, onData and data, and ends on unmount', async () => {
    const { store, schema, events, everyone } = live();
    await store.fetch(everyone);
    const onData = jest.fn();
    const { result, unmount } = using(store, () =>
      useSubscription<any>(() => schema.subscription(_ => _.joined(Member)), {
        update: (draft, { joined }) => draft.append(everyone, 'users', joined),
        onData,
      }),
    );
    expect(result.loading.value).toBe(true);
    await settle();
    await events.write({ data: { joined: DI } });
    expect([result.data.value.joined.shout(), result.loading.value]).toEqual(['DI!', false]);
    expect(onData.mock.calls).toEqual([[result.data.value]]);
    expect(names(store.read<any>(everyone).users)).toBe('Ann Bob Cy Di');
    unmount();
    await settle();
    expect(events.state.open).toBe(0);
  });

  test('connects again only for other variables, and ends when skipped or with its scope', async () => {
    const { store, events, joined } = live();
    const [size, skip] = [ref(1), ref(false)];
    const scope = effectScope();
    const { data } = using(store, () =>
      scope.run(() => useSubscription(() => joined(Math.floor(size.value)), { skip }))!,
    ).result;
    const after = async (_change?: unknown) => (
      await settle(),
      [events.state.queries.length, events.state.open]
    );
    expect(await after()).toEqual([1, 1]);
    await events.write({ data: { joined: { ...DI, avatar: 'a' } } });
    expect([await after((size.value = 1.5)), !!data.value]).toEqual([[1, 1], true]);
    expect([await after((size.value = 2)), data.value]).toEqual([[2, 1], undefined]);
    expect(await after((skip.value = true))).toEqual([2, 0]);
    expect(await after((skip.value = false))).toEqual([3, 1]);
    expect(await after(scope.stop())).toEqual([3, 0]);
  });

  test('gives a failure to error and onError, and forgets it on clear', async () => {
    const { store, events, joined } = live();
    const onError = jest.fn();
    const { error, loading } = using(store, () => useSubscription(joined(), { onError })).result;
    await settle();
    await events.write({ errors: [{ message: 'Forbidden' }] });
    expect([error.value!.message, loading.value]).toEqual([
      expect.stringMatching('Forbidden'),
      false,
    ]);
    expect(onError.mock.calls).toEqual([[error.value]]);
    store.clear();
    expect(error.value).toBeUndefined();
  });
});
