// Screens on which no query hook is the first to bring the new schema. test/browser has real reloads.
import '../../support/dom';
import { createElement as h } from 'react';
import { renderToString } from 'react-dom/server';
import { defineRepository, Field, LoadError, ObjectType, Schema } from 'snugql';
import * as hooks from 'snugql/react';
import { Store } from 'snugql/store';
import { LIVE } from '../../state/support/live';
import { ManualServer } from '../../state/support/manual-server';
import { useScreen } from './screen';

const { act, mount } = useScreen();

/** What running the file of the classes gives. Only with `hasSlug` does the schema have that field. */
function runModule(hasSlug = false, url?: string) {
  const schema = Schema.fromSDL(hasSlug ? LIVE : LIVE.replace(' slug: String!,', ''), { url });
  @ObjectType('Issue')
  class Row {
    @Field() id: string;
    @Field() title: string;
  }
  if (hasSlug) Field()(Row.prototype, 'slug');
  const rename = (title: string) =>
    schema.mutation(_ => _.update({ id: '1', title }, _ => _.issue(Row)));
  const Rows = defineRepository(Row, { update: (_, { title }) => rename(title!) });
  return { schema, Row, Rows, rename, query: schema.query(_ => _.issue({ id: '1' }, Row)) };
}
type Module = ReturnType<typeof runModule>;

async function start(hook: (module: Module) => any) {
  const issue = { id: '1', title: 'Old', slug: 's1' };
  const update = ({ title }) => ({ issue: Object.assign(issue, { title }) });
  const server = new ManualServer(LIVE, { issue, update });
  const { executor } = server;
  const first = runModule();
  const store = new Store(first.schema, executor);
  const { issue: kept } = await store.fetch<any>(first.query);
  const seen: any[] = [];
  const Probe = ({ module }) => (seen.push(hook(module)), null);
  const empty = new Store(first.schema, executor).extract();
  const tree = (module: Module, from = empty) =>
    h(hooks.StoreProvider, { store }, h(hooks.HydrateStore, { from }, h(Probe, { module })));
  const { root } = await mount(tree(first));
  return {
    store,
    server,
    executor,
    first,
    kept,
    now: () => seen.at(-1),
    show: (module: Module, from?: string) => act(() => root.render(tree(module, from))),
  };
}

const useForm = ({ Row, Rows }: Module) => ({
  row: hooks.useObject(Row, '1'),
  rows: hooks.useRepository(Rows),
});

test('a repository writes a snapshot from before the reload, and useObject follows', async () => {
  const { show, now, kept } = await start(useForm);
  await show(runModule());
  await act(() => now().rows.update(kept, { title: 'New' }));
  expect(now().row.title).toBe('New');
});

test("a class with a new field waits for the schema, which the store's own methods take", async () => {
  const { show, now, store } = await start(useForm);
  const next = runModule(true);
  await show(next);
  expect(now().row).toBeUndefined();
  await act(() => store.mutate(next.rename('New')));
  expect(now().row).toMatchObject({ title: 'New', slug: 's1' });
  await act(() => now().rows.update(now().row, { title: 'Newer' }));
  expect(now().row.title).toBe('Newer');
});

test('a snapshot from before the reload still names its object', async () => {
  const { show, now, store, kept } = await start(({ query }) => hooks.useQuery(query));
  const next = runModule();
  await show(next);
  await act(() => store.update(draft => draft.edit(next.Row, kept, { title: 'New' })));
  expect(now().data.issue.title).toBe('New');
});

test('a mutation that is in flight reaches the reloaded screen', async () => {
  const { show, now, store, server, first } = await start(({ query }) => hooks.useQuery(query));
  server.isManual = true;
  await act(() => void store.mutate(first.rename('New')));
  await show(runModule());
  await act(() => server.drain());
  expect(now().data.issue.title).toBe('New');
});

test("the server's data may be of the new schema before the page is", async () => {
  const { show, now, first, executor } = await start(({ query }) => hooks.useQuery(query));
  const next = runModule(true);
  const served = new Store(next.schema, executor);
  await served.fetch(next.query);
  await show(first, served.extract());
  await show(next, served.extract());
  expect(now().data.issue.slug).toBe('s1');
});

test('damaged data is still refused', async () => {
  const { store } = await start(() => {});
  runModule();
  const tree = h(hooks.StoreProvider, { store }, h(hooks.HydrateStore, { from: '{}' }));
  expect(() => renderToString(tree)).toThrow(LoadError);
});

test('a schema with another URL starts with no data', async () => {
  const { store } = await start(() => {});
  await act(() => expect(store.read(runModule(false, '/other').query)).toBeUndefined());
});

test('a store that no framework holds refuses a second schema', () => {
  const store = new Store(runModule().schema, new ManualServer(LIVE, {}).executor);
  expect(() => store.read(runModule().query)).toThrow("the store's own schema");
});
