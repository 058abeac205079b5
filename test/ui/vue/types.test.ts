import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { checkout } from '../../package/run';
import { CLUB } from '../../state/support/club';
import { Consumer } from '../../types/consumer';

const PROGRAM = `
import { from } from 'rxjs';
import type { Executor } from 'snugql';
import { Store } from 'snugql/store';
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

const members = vue.useConnection(() => schema.paginate(_ => _.members(_ => _.totalCount.nodes(Row)), 'members'));
typeOf(members.nodes.value).is<readonly Row[]>();
typeOf(members.data.value!.members.totalCount).is<number>();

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
