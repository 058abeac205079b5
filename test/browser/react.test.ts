import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { checkout, run } from '../package/run';
import { useBoardApi } from './board-api';
import { excuse, settle, type Tab, useBrowser } from './browser';
import { becomes, reads, record, shown, textsOf } from './screen';
import { POLICY } from './site';
import { useVite } from './vite-process';

const open = useBrowser();
const serve = useVite();
const startApi = useBoardApi();

const buildOf = (mode: string) => join(process.env.SNUGQL_PAGES!, `react-${mode}`);
const card = (number: number) => `[data-code=APP-${number}]`;
const press = (page: Page, number: number, label: string) =>
  page.click(`${card(number)} [aria-label="${label}"]`);
const counts = async (page: Page) => (await textsOf(page, '.count')).join();
const numbersIn = (page: Page, column: string) =>
  page.$$eval(`#${column} li`, cards => cards.map(one => +one.dataset.code!.slice(4)));
const lengthOf = async (page: Page, column: string) => (await numbersIn(page, column)).length;
const isLoaded = (page: Page) =>
  becomes(async () => (await textsOf(page, 'section:has(li)')).length, 3);

async function enter(page: Page, where: string, title: string) {
  await page.type(`${where} [name=title]`, title);
  await page.keyboard.press('Enter');
}

async function filter(page: Page, label: string) {
  await page.click(`nav ::-p-text(${label})`);
  await page.waitForSelector(`nav [aria-current=true]::-p-text(${label})`);
  await isLoaded(page);
}

/** Gives a reader of what a tab has spent since it was last read. */
function meter({ page, requested }: Tab, mode: string) {
  return async () => {
    await settle(page);
    const renders = await page.evaluate('[globalThis.rowRenders ?? 0, (rowRenders = 0)][0]');
    const requests = requested.splice(0).filter(path => path === '/graphql').length;
    // In development StrictMode calls a component twice for each render.
    return { requests, rows: (renders as number) / (mode === 'development' ? 2 : 1) };
  };
}

/** What the command lists for the example. */
async function writeManifest() {
  const file = join(process.env.SNUGQL_PAGES!, 'react-manifest.json');
  const modules = ['queries', 'repository'].map(name => `examples/react/${name}.ts`);
  const command = ['dist/node/tools/cli/main.js', 'manifest', ...modules, '--format', 'relay'];
  await run(process.execPath, [...command, '-o', file], checkout);
  return new Map<string, string>(Object.entries(JSON.parse(readFileSync(file, 'utf8'))));
}

let manifest: ReturnType<typeof writeManifest> | undefined;

/** The build's server runs only trusted documents. */
async function start(mode: string) {
  const api = await startApi(
    mode === 'production' ? await (manifest ??= writeManifest()) : undefined,
  );
  const args = [
    'test/browser/react-vite.mjs',
    mode,
    new URL(api.url).origin,
    buildOf(mode),
    POLICY,
  ];
  const origin = await serve(checkout, args, mode);
  async function visit(path = '') {
    const listeners = api.listeners();
    const tab = await open(origin + path);
    await tab.page.setViewport({ width: 1280, height: 640 });
    await isLoaded(tab.page);
    await becomes(api.listeners, listeners + 1);
    return { tab, page: tab.page, spent: meter(tab, mode) };
  }
  return { api, visit };
}

describe.each(['development', 'production'])('the board in %s', mode => {
  test('each action costs only what it changes', async () => {
    const { api, visit } = await start(mode);
    const other = await visit();
    const { page, tab, spent } = await visit();
    // The columns, their three lists and the subscription.
    expect(await spent()).toEqual({ requests: 5, rows: 29 });
    expect(await counts(page)).toBe('45,9,30');
    await other.spent();

    await page.$eval('#todo .more', end => end.scrollIntoView());
    await becomes(() => lengthOf(page, 'todo'), 20);
    expect(await spent()).toEqual({ requests: 1, rows: 10 });

    await filter(page, 'docs');
    expect(await spent()).toEqual({ requests: 3, rows: 20 });
    await filter(page, 'all');
    expect(await spent()).toEqual({ requests: 0, rows: 39 });

    // The finder answers from the list's row.
    const details = await record(page, `document.querySelector('aside .note')?.textContent ?? ''`);
    await page.click(`${card(2)} a`);
    await page.waitForSelector('article');
    expect(await details()).toEqual(['', 'Opened by Grace on 2 March 2025']);
    expect(await spent()).toEqual({ requests: 0, rows: 1 });

    api.change.isShut = true;
    await enter(page, 'aside', 'Renamed');
    await reads(page, `${card(2)} a`, 'Renamed');
    await api.change.admit();
    await reads(page, '.live', 'APP-2 edited');
    // The reply and the event agree with the optimistic update.
    expect(await spent()).toEqual({ requests: 1, rows: 1 });
    await reads(other.page, `${card(2)} a`, 'Renamed');
    expect(await other.spent()).toEqual({ requests: 0, rows: 1 });

    await enter(page, 'aside', 'Search: accents are ignored');
    await reads(page, 'aside h2', 'Search: accents are ignored');
    await api.change.admit();
    await shown(page, 'APP-1 has that title already.');
    expect(await textsOf(page, 'aside h2')).toEqual(['Renamed']);
    expect(await spent()).toEqual({ requests: 1, rows: 2 });

    await page.setRequestInterception(true);
    let isDown = true;
    page.on('request', request => (isDown ? request.respond({ status: 403 }) : request.continue()));
    await page.evaluate(`location.hash = '/issues/40'`);
    await page.waitForSelector('aside [role=alert]::-p-text(403)');
    // React logs what a boundary catches.
    await excuse(tab, /403/);
    isDown = false;
    await page.click('button::-p-text(Try again)');
    await shown(page, 'Opened by Margaret on 9 April 2025');
    expect(await spent()).toEqual({ requests: 2, rows: 1 });

    expect(!!(await page.$('snugql-devtools'))).toBe(mode === 'development');
    if (mode !== 'production') return;
    const headers = { 'content-type': 'application/json' };
    const written = await fetch(api.url, {
      method: 'POST',
      headers,
      body: '{"query":"{__typename}"}',
    });
    expect(await written.text()).toContain('PersistedQueryOnly');
    const assets = join(buildOf(mode), 'assets');
    const code = readdirSync(assets)
      .map(file => readFileSync(join(assets, file), 'utf8'))
      .join();
    // Compiled components look for this mark in their caches. React itself has it once.
    expect(code.split('react.memo_cache_sentinel').length).toBeGreaterThan(3);
    expect(code).not.toMatch(/function CardList|snugql-devtools|Nothing is being watched/);
  }, 120_000);

  test('lists and counts stay right through moves, deletions and new cards', async () => {
    const { api, visit } = await start(mode);
    const other = await visit();
    const { page, spent } = await visit();
    const watchCounts = () =>
      record(page, `[...document.querySelectorAll('.count')].map(one => one.textContent).join()`);
    /** Lets a mutation run, and its event come before its reply. */
    async function finish(news: string) {
      await api.change.admit();
      await reads(page, '.live', news);
      const replied = page.waitForResponse(() => true);
      await api.reply.admit();
      await (await replied).text();
      await settle(page);
    }
    api.change.isShut = api.reply.isShut = true;

    // A move reaches the lists of a filter that was cached earlier.
    await filter(page, 'bug');
    await filter(page, 'all');
    await spent();
    let seen = await watchCounts();
    await press(page, 1, 'Move right');
    await becomes(async () => (await numbersIn(page, 'doing'))[0], 1);
    await finish('APP-1 moved');
    expect(await seen()).toEqual(['45,9,30', '44,10,30']);
    await filter(page, 'bug');
    expect(await numbersIn(page, 'todo')).not.toContain(1);
    expect((await numbersIn(page, 'doing'))[0]).toBe(1);
    await filter(page, 'all');
    expect((await spent()).requests).toBe(1);

    // Of two deletions the first fails, after its card has gone.
    seen = await watchCounts();
    await press(page, 55, 'Delete');
    await press(page, 56, 'Delete');
    await becomes(() => counts(page), '44,10,28');
    await api.change.admit();
    await shown(page, 'APP-55 is pinned, so it cannot be deleted.');
    await finish('APP-56 deleted');
    expect(await seen()).toEqual(['44,10,30', '44,10,29', '44,10,28', '44,10,29']);
    expect((await numbersIn(page, 'done')).slice(0, 2)).toEqual([55, 57]);
    expect((await spent()).requests).toBe(2);

    // The event brings the new card, with the code that the server made, before the reply.
    seen = await watchCounts();
    const copies = await record(page, `document.body.innerText.split('Brand new').length - 1`);
    await enter(page, '#doing', 'Brand new');
    await shown(page, 'Saving…');
    await finish('APP-85 created');
    expect([await copies(), await seen()]).toEqual([
      [0, 1],
      ['44,10,29', '44,11,29'],
    ]);
    expect((await spent()).requests).toBe(1);

    for (const one of [page, other.page]) {
      await becomes(async () => (await numbersIn(one, 'doing')).slice(0, 3), [85, 1, 46]);
      expect(await counts(one)).toBe('44,11,29');
    }

    // Coming back, or going online, refreshes what is older than maxAge, with all its pages.
    await page.$eval('#todo .more', end => end.scrollIntoView());
    await becomes(() => lengthOf(page, 'todo'), 19);
    const lengths = await record(page, `document.querySelectorAll('#todo li').length`);
    api.board.update({ id: '15', title: 'Changed meanwhile' });
    await page.evaluate(`{
      const [wall, since] = [Date.now, performance.now.bind(performance)];
      Date.now = () => wall() + 61_000;
      performance.now = () => since() + 61_000;
      dispatchEvent(new Event('${mode === 'production' ? 'online' : 'focus'}'));
    }`);
    await reads(page, `${card(15)} a`, 'Changed meanwhile');
    expect(await lengths()).toEqual([19, 20]);
  }, 120_000);
});

test('the board serves itself from the checkout', async () => {
  const origin = await serve(checkout, ['--import', 'tsx', 'examples/react/serve.mts']);
  const { page } = await open(`${origin}/#/issues/4`);
  await isLoaded(page);
  await page.waitForSelector('article');

  expect(await textsOf(page, 'aside h2')).toEqual(['Reports: dates are in UTC']);
  if (!process.env.SCREENSHOT) return;
  await page.setViewport({ width: 1120, height: 560 });
  await page.screenshot({ path: process.env.SCREENSHOT });
});
