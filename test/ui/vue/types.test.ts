import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { checkout } from '../../package/run';
import { CLUB } from '../../state/support/club';
import { Consumer } from '../../types/consumer';

const PROGRAM = `
import { from } from 'rxjs';
import { defineRepository, type Executor } from 'snugql';
import { type Draft, Store } from 'snugql/store';
import * as vue from 'snugql/vue';
import { get, type Readable } from 'svelte/store';
import { ref, shallowRef } from 'vue';
import { typeOf } from './assert';
import { createSchema, User } from './club';

declare const executor: Executor;
const schema = createSchema();
const store = new Store(schema, executor);
class Row extends User.$select(_ => _.id.nick) {}
const query = schema.query(_ => _.users(_ => _.name));
type Data = { users: { name: string }[] };
const id = ref('');

vue.provideStore(store);
const result = vue.useQuery(() => !!id.value && query, { skip: () => false, pollInterval: ref(1) });
typeOf(result.data.value).is<Data | undefined>();
typeOf(result.previousData.value).is<Data | undefined>();
typeOf(vue.useQuery(query).data.value).is<Data | undefined>();
typeOf(vue.useQuery(shallowRef(query)).data.value).is<Data | undefined>();
typeOf(vue.useQuery(() => (id.value ? query : null)).data.value).is<Data | undefined>();
typeOf(vue.useQuery(schema.query(_ => _.users(_ => _.name), { errorPolicy: 'all' })).data.value).is<Data | undefined>();
typeOf((await vue.useSuspenseQuery(query)).data.value).is<Data>();
typeOf((await vue.useSuspenseQuery(() => query)).data.value).is<Data | undefined>();
typeOf((await vue.useSuspenseQuery(query, { skip: true })).data.value).is<Data | undefined>();
typeOf(vue.useObject(Row, id).value).is<Row | null | undefined>();

const pages = schema.paginate(_ => _.members(_ => _.totalCount.nodes(Row)), 'members');
const members = vue.useConnection(() => schema.paginate(_ => _.members(_ => _.totalCount.nodes(Row)), 'members'));
typeOf(members.nodes.value).is<readonly Row[]>();
typeOf(members.data.value!.members.totalCount).is<number>();
typeOf([members.hasPrevious.value, members.loadingMore.value] as const).is<readonly [boolean, boolean]>();
typeOf(members.loadPrevious).is<typeof members.loadMore>();

const suspended = await vue.useSuspenseConnection(pages);
typeOf(suspended.nodes.value).is<readonly Row[]>();
typeOf(suspended.data.value.members.totalCount).is<number>();
typeOf(suspended.loadingMore.value).is<boolean>();
typeOf((await vue.useSuspenseConnection(() => pages)).data.value?.members.totalCount).is<number | undefined>();

const [rename, state] = vue.useMutation((id: string, name: string) => schema.mutation(_ => _.rename({ id, name }, Row)), {
  optimistic: (draft, id, nick) => draft.edit(Row, id, { nick }),
  update: (_, result, id) => typeOf([result.rename.nick, id] as const).is<readonly [string | null, string]>(),
});
vue.useMutation((id: string) => schema.mutation(_ => _.leave({ id })), { update: draft => draft.invalidate('User') })[0]('');
typeOf(await rename('', '')).is<{ rename: Row }>();
typeOf(state.data.value).is<{ rename: Row } | undefined>();

const live = vue.useSubscription(() => schema.subscription(_ => _.joined(Row)), {
  onData: event => typeOf(event).is<{ joined: Row }>(),
});
typeOf(live.data.value).is<{ joined: Row } | undefined>();

const join = (name: string) => schema.mutation(_ => _.join({ name }, Row));
vue.useMutation(join, {
  onSuccess: (result, name) => typeOf([result.join, name] as const).is<readonly [Row, string]>(),
  onError: (error, ...args) => typeOf([error, args] as const).is<readonly [Error, [string]]>(),
});

const Users = defineRepository(Row, { create: join });
const users = vue.useRepository(Users, {
  create: {
    optimistic: (draft, nick) => draft.prepend(pages, 'members', { id: '', nick }),
    update: (draft, row) => draft.prepend(pages, 'members', row),
  },
});
typeOf((await users.create('')).nick).is<string | null>();
// @ts-expect-error It was not declared.
users.remove;

const plain = (draft: Draft) => draft.invalidate('Any');
vue.useMutation(join, { optimistic: plain, update: draft => plain(draft) });
vue.useMutation(join, { optimistic: draft => draft.remove(pages, 'members', ref(members.nodes.value[0]!).value) });
// @ts-expect-error A mutation's draft is checked.
vue.useMutation(join, { optimistic: draft => draft.prepend(pages, 'members', { id: '', nmae: '' }) });
// @ts-expect-error A subscription's draft is checked,
vue.useSubscription(schema.subscription(_ => _.joined(Row)), { update: draft => draft.invalidate('Usr') });
// @ts-expect-error also behind getters.
vue.useSubscription(() => !!id.value && schema.subscription(_ => _.joined(Row)), () => ({ update: draft => draft.invalidate('Usr') }));
// @ts-expect-error A repository's draft is checked.
vue.useRepository(Users, { create: { update: draft => draft.invalidate('Usr') } });

from(store.observe(query)).subscribe(({ data }) => typeOf(data).is<Data | undefined>());
typeOf(get(store.observe(query)).data).is<Data | undefined>();
store.observe(query) satisfies Readable<{ loading: boolean }>;

// @ts-expect-error An argument is missing.
rename('');
// @ts-expect-error It is the store's to change.
result.data.value = undefined;
// @ts-expect-error A query has no pages.
vue.useConnection(query);
`;

test('the composables, and observe in RxJS and Svelte, have exact types', () => {
  const project = new Consumer();
  try {
    project.declare();
    const exports = { '.': { types: './index.d.ts' }, './*': { types: './*.d.ts' } };
    project.write('node_modules/snugql/package.json', JSON.stringify({ name: 'snugql', exports }));
    for (const name of ['vue', 'rxjs', 'svelte'])
      symlinkSync(join(checkout, 'node_modules', name), join(project.root, 'node_modules', name));
    cpSync(join(checkout, 'test/types/programs/assert.ts'), join(project.root, 'assert.ts'));
    project.write('club.ts', generateModule(Schema.fromSDL(CLUB).registry));
    project.write('main.ts', PROGRAM);
    expect(project.compile(['main.ts'])).toBe('');
  } finally {
    project.remove();
  }
}, 120_000);
