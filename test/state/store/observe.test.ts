import { bundled } from '../../support/dom';
import { filter, firstValueFrom, from, map } from 'rxjs';
import { compile } from 'svelte/compiler';
import { settle } from '../support/club';
import { names, setUp } from '../support/store';

const COMPONENT = `
<script>
  let { store, one } = $props();
  let id = $state('ann');
  const member = $derived(store.observe(one(id)));
</script>
<button onclick={() => (id = id === 'ann' ? 'bob' : 'cy')}>
  {$member.loading ? 'Wait' : $member.data.user.shout()}
</button>`;

test('a compiled Svelte component follows changes and variables, and cancels when it goes', async () => {
  const { code } = compile(COMPONENT, { name: 'Card' }).js;
  const svelte = bundled(`${code}\nexport { mount, unmount } from 'svelte';`, {
    platform: 'browser',
  });
  const { club, store, one, rename } = setUp();
  const target = document.body.appendChild(document.createElement('div'));
  const shown = async () => (await settle(), target.textContent);
  const card = svelte.mount(svelte.default, { target, props: { store, one } });
  expect(await shown()).toBe('ANN!');
  await store.mutate(rename('ann', 'Anna'));
  expect(await shown()).toBe('ANNA!');
  target.querySelector('button')!.click();
  expect(await shown()).toBe('BOB!');

  club.hold();
  target.querySelector('button')!.click();
  expect(await shown()).toBe('Wait');
  await svelte.unmount(card);
  await settle();
  expect([club.sent.length, club.aborted]).toEqual([4, 1]);
});

describe("RxJS's from", () => {
  test('gives each state until it is unsubscribed', async () => {
    const { store, everyone, rename } = setUp();
    const seen: unknown[] = [];
    const subscription = from(store.observe<any>(everyone))
      .pipe(map(({ data }) => names(data?.users)))
      .subscribe(value => seen.push(value));
    await settle();
    await store.mutate(rename('bob', 'Rob'));
    subscription.unsubscribe();
    await store.mutate(rename('bob', 'Bo'));
    expect(seen).toEqual([undefined, 'Ann Bob Cy', 'Ann Rob Cy']);
  });

  test('sends nothing until it is subscribed, and cancels when an operator leaves at once', async () => {
    const { club, store, everyone } = setUp();
    const states = from(store.observe<any>(everyone));
    await settle();
    expect(club.sent).toEqual([]);
    club.hold();
    expect((await firstValueFrom(states)).loading).toBe(true);
    await settle();
    expect(club.aborted).toBe(club.sent.length);
    await club.releaseAll();
    const { data } = await firstValueFrom(states.pipe(filter(state => !state.loading)));
    expect(names(data.users)).toBe('Ann Bob Cy');
  });
});
