import { recipes } from '../../surface/manual';
import { followRecipe } from '../follow-recipe';
import { Project } from '../project';
import { startAppSync } from '../stand-ins/appsync';
import { startGitHub } from '../stand-ins/github';
import { startHasura } from '../stand-ins/hasura';
import { startMonday } from '../stand-ins/monday';
import { startSaleor } from '../stand-ins/saleor';
import { startShopify } from '../stand-ins/shopify';
import { startStrapi } from '../stand-ins/strapi';

const project = new Project();

beforeAll(async () => project.install('--no-audit', await project.pack(), 'graphql-ws@6', 'ws@8'));
afterAll(() => project.remove());

const follow = (title: string, server: { origin: string; close(): void }) =>
  followRecipe(project, title, server.origin).finally(server.close);

test("every recipe is run here, but for PostGraphile's and Vendure's, which test/servers runs", () => {
  expect([...recipes.keys()]).toEqual([
    'GitHub',
    'Shopify Admin',
    'Hasura',
    'PostGraphile',
    'AppSync',
    'Vendure',
    'Saleor',
    'monday',
    'Strapi',
  ]);
});

test("GitHub's lists every issue, though the quota runs out on the way", async () => {
  const github = await startGitHub();

  expect(await follow('GitHub', github)).toEqual(
    Array.from({ length: 150 }, (_, index) => `${index + 1} 2015-01-02T03:04:05.000Z`),
  );
  expect(github.operations.length).toBeGreaterThan(2);
});

test("Shopify's tags each sold-out product once, though mutations are throttled", async () => {
  const shopify = await startShopify();

  expect(await follow('Shopify Admin', shopify)).toEqual([
    'gid://shopify/Product/5 tagged',
    'gid://shopify/Product/110 Product does not exist',
  ]);
  expect(shopify.tagged).toEqual([{ id: 'gid://shopify/Product/5', tags: ['sold-out'] }]);
  expect(shopify.operations.filter(text => text.startsWith('mutation')).length).toBeGreaterThan(2);
});

test("Hasura's finds an order, which then follows a live query", async () => {
  const hasura = await startHasura();

  expect(await follow('Hasura', hasura)).toEqual(['paid', 'packed', 'shipped']);
  expect(hasura.operations).toEqual([expect.stringContaining('orders_by_pk')]);
});

test("AppSync's walks past a page that the filter left empty", async () => {
  const appSync = await startAppSync();

  expect(await follow('AppSync', appSync)).toEqual([
    'Todo 3 2024-05-06T07:08:07.123Z',
    'Todo 240 2024-05-06T07:08:07.123Z',
  ]);
  expect(appSync.operations).toHaveLength(3);
});

test("Saleor's keeps a price for each channel", async () => {
  const saleor = await startSaleor();

  expect(await follow('Saleor', saleor)).toEqual(['us 10 USD', 'pl 40 PLN']);
  expect(saleor.operations).toHaveLength(2);
});

test("monday's keeps apart the groups and column values that share an id", async () => {
  const monday = await startMonday();

  expect(await follow('monday', monday)).toEqual(['Design Sprint Done', 'Hire Backlog Stuck']);
  expect(monday.operations).toHaveLength(3);
});

test("Strapi's changes an article in one locale only", async () => {
  const strapi = await startStrapi();

  expect(await follow('Strapi', strapi)).toEqual(['Hello,News,Goodbye', 'Salut,Nouvelles']);
  expect(strapi.operations).toHaveLength(4);
});
