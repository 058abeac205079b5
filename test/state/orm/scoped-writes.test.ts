import { defineRepository, EntityManager, Field, ObjectType } from 'snugql';
import { Store } from 'snugql/store';
import { outcomesOf, statusesOf } from '../support/board';
import { ManualServer } from '../support/manual-server';

const SDL = `
  type Product { id: ID!, name: String! }
  type Payload { product(locale: String): Product }
  input Context { locale: String }
  input Text { locale: String!, name: String }
  type Query { product(id: ID!, locale: String): Product, all(locale: String): [Product!]! }
  type Mutation {
    byArgument(id: ID!, name: String, locale: String): Product
    byDefault(id: ID!, name: String, locale: String = "de"): Product
    byInput(id: ID!, name: String, context: Context): Product
    byList(id: ID!, name: String, texts: [Text!]): Product
    inPayload(id: ID!, name: String, locale: String): Payload
    everywhere(id: ID!, name: String): Product
    delete(id: ID!, locale: String): Boolean!
  }`;

type Build = (_: any, args: any, scope: any, cls: any) => any;

function start(build: Build) {
  const names = { en: 'Tea', de: 'Tee' };
  const deleted: string[] = [];
  const product = ({ locale = 'en' }) => ({ id: '1', name: names[locale] });
  const save = ({ name, locale = 'en' }) => ((names[locale] = name), product({ locale }));
  const root = {
    product,
    all: args => [product(args)],
    byArgument: save,
    byDefault: save,
    byInput: args => save({ ...args, ...args.context }),
    byList: args => save(args.texts?.[0] ?? args),
    everywhere: ({ name }) => (Object.assign(names, { en: name, de: name }), product({})),
    delete: ({ locale }) => !!deleted.push(locale),
  };
  const { schema, executor } = new ManualServer(SDL, root, { scopes: ['locale'] });
  @ObjectType('Product')
  class Product {
    @Field() id: string;
    @Field() name: string;
  }
  const list = (locale?: string) => schema.query(_ => _.all({ locale }, Product));
  const Products = defineRepository(Product, {
    update: ({ id }, changes, scope) =>
      schema.mutation(_ => build(_, { id, ...changes }, scope, Product)),
    remove: ({ id }, scope) => schema.mutation(_ => _.delete({ id, ...scope })),
  });
  const em = new EntityManager(schema, executor);
  const load = async (locale?: string) => (await em.execute(list(locale))).all[0];
  return { names, deleted, em, load, list, Products, store: new Store(schema, executor) };
}

const withScope: Build = (_, args, scope, cls) => _.byArgument({ ...args, ...scope }, cls);
const withoutScope: Build = (_, args, __, cls) => _.byArgument(args, cls);

test.each<[string, Build]>([
  ['an argument', withScope],
  ['a default', (_, args, __, cls) => _.byDefault(args, cls)],
  ['an input', (_, args, context, cls) => _.byInput({ ...args, context }, cls)],
  ['a list', (_, { id, name }, scope, cls) => _.byList({ id, texts: [{ name, ...scope }] }, cls)],
])('an edit is saved in its scope, named by %s', async (_, build) => {
  const { names, em, load } = start(build);
  (await load('de')).name = 'Grüner Tee';
  await em.flush();
  expect(names).toEqual({ en: 'Tea', de: 'Grüner Tee' });
});

test.each<[string, Build]>([
  ['leaves out byArgument.locale', withoutScope],
  ['leaves out byInput.context.locale', (_, args, __, cls) => _.byInput(args, cls)],
  [
    'leaves out inPayload.locale',
    (_, args, scope, cls) => _.inPayload(args, _ => _.product(scope, cls)),
  ],
  [
    'gives byArgument.locale another value',
    (_, args, __, cls) => _.byArgument({ ...args, locale: 'en' }, cls),
  ],
  [
    'gives byList.texts.locale another value',
    (_, { id, name }, __, cls) => _.byList({ id, texts: [{ name, locale: 'en' }] }, cls),
  ],
])('an update that %s is refused', async (problem, build) => {
  const { names, em, load } = start(build);
  (await load('de')).name = 'Grüner Tee';
  const [{ status, error }] = await outcomesOf(em.flush());
  expect([status, error?.message]).toEqual(['refused', expect.stringContaining(problem)]);
  expect([names, em.changes().length]).toEqual([{ en: 'Tea', de: 'Tee' }, 1]);
});

test('an update is sent if its mutation cannot take the scope, or its instance has none', async () => {
  const one = start((_, args, __, cls) => _.everywhere(args, cls));
  (await one.load('de')).name = 'Chai';
  expect(await statusesOf(one.em.flush())).toEqual(['saved']);
  const other = start(withScope);
  (await other.load()).name = 'Chai';
  await other.em.flush();
  expect(other.names).toEqual({ en: 'Chai', de: 'Tee' });
});

describe.each(['manager', 'store'])('a direct write on a %s', owner => {
  async function open(build: Build) {
    const { em, store, Products, load, list, ...rest } = start(build);
    return owner === 'store'
      ? {
          ...rest,
          products: store.repository(Products),
          row: (await store.fetch(list('de'))).all[0],
        }
      : { ...rest, products: em.repository(Products), row: await load('de') };
  }

  test('is given the scope', async () => {
    const { products, row, names, deleted } = await open(withScope);
    await products.update(row, { name: 'Grüner Tee' });
    await products.remove(row);
    expect([names, deleted]).toEqual([{ en: 'Tea', de: 'Grüner Tee' }, ['de']]);
  });

  test('is refused without it', async () => {
    const { products, row } = await open(withoutScope);
    await expect(products.update(row, { name: 'Grüner Tee' })).rejects.toThrow('"locale"');
  });
});
