import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { checkout } from '../../package/run';
import { Consumer } from '../../types/consumer';

const PROGRAM = `
import { defineRepository, Executor } from 'snugql';
import * as hooks from 'snugql/react';
import { type Draft, Store } from 'snugql/store';
import { type $Api, createSchema, Issue } from './api';
import { typeOf } from './assert';

const schema = createSchema();
class Row extends Issue.$select(_ => _.id.title) {}
type Data = { issue: Row | null };
declare const flag: boolean;
const query = schema.query(_ => _.issue({ id: '1' }, Row));
const partial = schema.query(_ => _.issue({ id: '1' }, Row), { errorPolicy: 'all' });

export const app = <hooks.StoreProvider store={new Store(schema, new Executor())} />;

typeOf(hooks.useQuery(flag && query).data).is<Data | undefined>();
typeOf(hooks.useQuery(partial).previousData).is<Data | undefined>();
typeOf(await hooks.useQuery(query).refetch()).is<Data>();
typeOf(hooks.useSuspenseQuery(query, { pollInterval: 1 }).data).is<Data>();
typeOf(hooks.useSuspenseQuery(query, { skip: flag }).data).is<Data | undefined>();
typeOf(hooks.useSuspenseQuery(flag ? query : null).data).is<Data | undefined>();
typeOf(hooks.useObject(Row, '1')).is<Row | null | undefined>();

const pages = schema.paginate(_ => _.issues(_ => _.totalCount.nodes(Row)), 'issues');
const list = hooks.useConnection(pages);
typeOf(list.nodes).is<readonly Row[]>();
typeOf(list.data?.issues.totalCount).is<number | undefined>();
export const more = <button onClick={list.loadMore} />;
export const previous = <button onClick={list.loadPrevious} />;
typeOf([list.hasPrevious, list.loadingMore] as const).is<readonly [boolean, boolean]>();

const suspended = hooks.useSuspenseConnection(pages);
typeOf(suspended.nodes).is<readonly Row[]>();
typeOf(suspended.data.issues.totalCount).is<number>();
typeOf(suspended.loadingMore).is<boolean>();
typeOf(suspended.loadPrevious).is<typeof list.loadMore>();
typeOf(hooks.useSuspenseConnection(flag && pages).data?.issues.totalCount).is<number | undefined>();
typeOf(hooks.useSuspenseConnection(pages, { skip: flag }).data?.issues.totalCount).is<number | undefined>();

const build = (id: string, title: string) => schema.mutation(_ => _.rename({ id, title }, Row));
const [rename, state] = hooks.useMutation(build, {
  optimistic: (draft, id, title) => draft.edit(Row, id, { title }),
  update: (_, result, id) => typeOf([result.rename, id] as const).is<readonly [Row, string]>(),
});
typeOf(await rename('', '')).is<{ rename: Row }>();
typeOf(state.data).is<{ rename: Row } | undefined>();
hooks.useMutation(build, { optimistic: draft => draft.invalidate('Issue') })[0]('', '');
hooks.useMutation((id: string) => schema.mutation(_ => _.rename({ id, title: '' }, Row)), {
  update: (_, result) => typeOf(result).is<{ rename: Row }>(),
})[0]('');

const live = hooks.useSubscription(schema.subscription(_ => _.issueChanged(Row)), {
  onData: event => typeOf(event).is<{ issueChanged: Row }>(),
});
typeOf(live.data).is<{ issueChanged: Row } | undefined>();
const changed = schema.prepare('subscription', (_, $: { on: boolean }) => _.issueChanged(_ => _.id.$include($.on, _ => _.title)), { transport: 'ws' });
typeOf(hooks.useSubscription(changed({ on: flag })).data!.issueChanged.id).is<string>();
// @ts-expect-error A variable is missing.
changed({});

hooks.useMutation(build, {
  onSuccess: (result, id) => typeOf([result.rename, id] as const).is<readonly [Row, string]>(),
  onError: (error, ...args) => typeOf([error, args] as const).is<readonly [Error, [string, string]]>(),
});

const Issues = defineRepository(Row, {
  editable: ['title'],
  create: (title: string) => build('', title),
  update: row => build(row.id, row.title),
});
const issues = hooks.useRepository(Issues, {
  create: {
    optimistic: (draft, title) => draft.prepend(pages, 'issues', { id: '', title }),
    update: (draft, row) => draft.prepend(pages, 'issues', row),
  },
});
typeOf((await issues.create('')).title).is<string>();
await issues.update(list.nodes[0]!, { title: '' });
// @ts-expect-error It is not editable.
await issues.update(list.nodes[0]!, { id: '' });
// @ts-expect-error It was not declared.
issues.remove;

const plain = (draft: Draft) => draft.invalidate('Any');
hooks.useMutation(build, { optimistic: plain, update: draft => plain(draft) });
hooks.useStore().update(plain);
// @ts-expect-error A mutation's draft is checked.
hooks.useMutation(build, { optimistic: (draft, id) => draft.prepend(pages, 'issues', { id, titel: '' }) });
// @ts-expect-error So it is if the mutation is built in place,
hooks.useMutation(() => schema.mutation(_ => _.rename({ id: '', title: '' }, Row)), { update: draft => draft.invalidate('Isue') });
// @ts-expect-error or is prepared.
hooks.useMutation(schema.prepare('mutation', (_, $: { id: string }) => _.rename({ id: $.id, title: '' }, Row)), { update: draft => draft.invalidate('Isue') });
// @ts-expect-error A subscription's draft is checked.
hooks.useSubscription(flag && schema.subscription(_ => _.issueChanged(Row)), { update: draft => draft.invalidate('Isue') });
// @ts-expect-error A repository's draft is checked.
hooks.useRepository(Issues, { update: { update: draft => draft.invalidate('Isue') } });
// @ts-expect-error So is that of a store whose API is named.
hooks.useStore<$Api<[]>>().update(draft => draft.invalidate('Isue'));

// @ts-expect-error A query has no pages.
hooks.useSuspenseConnection(query);
// @ts-expect-error An argument is missing.
rename('');
// @ts-expect-error It was not selected.
list.nodes[0]!.body;
// @ts-expect-error A query has no pages.
hooks.useConnection(query);
`;

test('the hooks have exact types', () => {
  const project = new Consumer();
  try {
    project.declare();
    const exports = { '.': { types: './index.d.ts' }, './*': { types: './*.d.ts' } };
    project.write('node_modules/snugql/package.json', JSON.stringify({ name: 'snugql', exports }));
    symlinkSync(join(checkout, 'node_modules/@types'), join(project.root, 'node_modules/@types'));
    cpSync(join(checkout, 'test/types/programs/assert.ts'), join(project.root, 'assert.ts'));
    const sdl = readFileSync(join(__dirname, 'tracker.graphql'), 'utf8');
    project.write('api.ts', generateModule(Schema.fromSDL(sdl).registry));
    project.write('main.tsx', PROGRAM);
    expect(project.compile(['main.tsx'], { jsx: 'react-jsx' })).toBe('');
  } finally {
    project.remove();
  }
}, 120_000);
