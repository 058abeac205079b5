// Lists, events and the panel on a built page, under the policy. react.test.ts has the board's cases.
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { run } from '../package/run';
import { useBoardApi } from './board-api';
import { useBrowser } from './browser';
import { LiveApp, loadThirty } from './live-app';
import { liveProject, VITE } from './live-project';
import { becomes, reads, record, textsOf } from './screen';
import { BUILD } from './build-mode';
import { site, useSites } from './site';

const open = useBrowser();
const listen = useSites();
const startApi = useBoardApi();

beforeAll(async () => {
  const project = liveProject();
  await new LiveApp(project, 'cases').create('');
  project.write(
    'cases/url.ts',
    `export const url = new URLSearchParams(location.search).get('url')!;`,
  );
  const args = [join(project.root, VITE), 'build'];
  await run(process.execPath, args, join(project.root, 'cases'), { NODE_ENV: BUILD });
});

async function start(parameters = {}) {
  const api = await startApi();
  const { origin } = await listen(
    site('live/cases', (_, response) => response.writeHead(404).end()),
  );
  const search = new URLSearchParams({ url: api.url, ...parameters });
  const { page } = await open(`${origin}/cases.html?${search}`);
  await reads(page, '#list output', '10 of 45');
  await becomes(api.listeners, 1);
  return { api, page };
}

describe('a list of 30 rows', () => {
  const SCROLLED = `document.querySelector('#list ul').scrollTop`;

  test.each([
    ['a poll', `cases.show({ pollInterval: 100 })`],
    ['an invalidation', `cases.invalidate()`],
    ['a second watcher', `cases.show({}, { id: 'other', policy: 'cache-and-network' })`],
  ])('keeps them and its place through %s, and refreshes them together', async (_, action) => {
    const { api, page } = await start();
    await loadThirty(page);
    await page.evaluate(`${SCROLLED} = 400`);
    const seen = await record(
      page,
      `[document.querySelectorAll('#list li').length, ${SCROLLED},
        document.querySelector('#list').textContent.split('Changed').length - 1].join()`,
    );
    for (const id of ['1', '25']) api.board.update({ id, title: `Changed ${id}` });
    await page.evaluate(action);

    await becomes(seen, ['30,400,0', '30,400,2']);
  });

  test('is all there on coming back after maxAge, until a refetch', async () => {
    const { api, page } = await start({ maxAge: 200 });
    await loadThirty(page);
    await page.evaluate('cases.show()');
    await page.waitForSelector('#list', { hidden: true });
    api.board.update({ id: '25', title: 'Changed' });
    await new Promise(resolve => setTimeout(resolve, 250));
    const lengths = await record(
      page,
      `document.querySelector('#list ul')?.children.length ?? 'away'`,
    );
    await page.evaluate('cases.show({})');
    await reads(page, '#list li:nth-child(25)', 'first Changed');
    expect(await lengths()).toEqual(['away', 30]);

    await page.click('[name=refetch]');
    await reads(page, '#list output', '10 of 45');
  });

  test('follows a first page that a mutation returns', async () => {
    const { page } = await start();
    await loadThirty(page);
    await page.evaluate(`cases.createWithPage('New').then(() => {})`);

    await reads(page, '#list output', '31 of 46');
    expect((await textsOf(page, '#list li'))[0]).toBe('first New');
  });
});

test("a subscription's data follows a mutation before the next event", async () => {
  const { api, page } = await start();
  await page.evaluate(`cases.rename('1', 'By an event').then(() => {})`);
  await reads(page, '#latest', 'first By an event');
  api.change.isShut = true;
  await page.evaluate(`cases.editOptimistically('By a mutation')`);

  await reads(page, '#latest', 'first By a mutation');
  await api.change.admit();
});

test('onError hears of a deletion that fails after its row has unmounted', async () => {
  const { api, page } = await start();
  api.change.isShut = true;
  await page.click('#remove');
  await page.waitForSelector('#remove', { hidden: true });
  await api.change.admit();

  await reads(page, '[role=alert]', expect.stringContaining('is pinned'));
  await reads(page, '#list output', '10 of 45');
});

test('a spread, a parsed and a deserialized object serve as keys', async () => {
  const { page } = await start();
  let before = 'Search: accents are ignored';
  for (const kind of ['spread', 'parsed', 'deserialized']) {
    expect(await page.evaluate(`cases.editBy('${kind}')`)).toEqual([before, kind]);
    await reads(page, '#list li', `first ${(before = kind)}`);
  }
});

describe('the panel', () => {
  const inPanel = (selector: string) => `snugql-devtools >>> ${selector}`;
  const focused = (page: Page) =>
    page.$eval('snugql-devtools', host => host.shadowRoot!.activeElement?.textContent);
  async function press(page: Page, ...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key as 'Tab');
  }
  async function openPanel(page: Page) {
    await page.evaluate('cases.mountDevtools()');
    await page.focus(inPanel('button'));
    await press(page, 'Enter');
  }

  test('is styled, shows markup as text, and needs only the keyboard', async () => {
    const { page } = await start();
    await page.evaluate(`cases.rename('3', '<img src=x>').then(() => {})`);
    await openPanel(page);
    expect(await page.$eval(inPanel('section'), one => getComputedStyle(one).position)).toBe(
      'fixed',
    );

    await press(page, 'ArrowLeft');
    expect(await focused(page)).toMatch(/^Requests/);
    expect(await textsOf(page, inPanel('td'))).toContain('The store lacked some of its data');
    await press(page, 'Home', 'Tab');
    await page.keyboard.type('<img');
    await press(page, 'Tab', 'Tab', 'Tab', 'Enter');
    expect(await textsOf(page, inPanel('td'))).toContain('"<img src=x>"');
    expect(await page.$(inPanel('img'))).toBeNull();

    // A change to the store leaves the focus where it is.
    await page.evaluate(`cases.rename('3', '<img> again').then(() => {})`);
    await becomes(() => textsOf(page, inPanel('td')), expect.arrayContaining(['"<img> again"']));
    await press(page, 'Enter');
    expect(await focused(page)).toBe('Issue:3');
    await press(page, 'Escape');
    expect([await focused(page), await page.$(inPanel('section'))]).toEqual(['snugql', null]);
  });

  test('finds one of 10,000 objects, and draws only a few', async () => {
    const { api, page } = await start();
    const { issues } = api.board;
    for (let id = issues.length + 1; id <= 10_000; id++)
      issues.push({ ...issues[83], id: String(id), title: `Number ${id}`, position: id });
    await page.evaluate('cases.loadAll()');
    await openPanel(page);
    const size = async () =>
      await page.$eval(inPanel('section'), one => one.querySelectorAll('*').length);

    await reads(page, inPanel('#objects'), 'Objects 10,001');
    expect(await size()).toBeLessThan(2000);
    await page.click(inPanel('[data-object=Query]'));
    expect(await size()).toBeLessThan(2000);
    await page.type(inPanel('input'), 'number 9876');
    expect(await textsOf(page, inPanel('[data-object]'))).toEqual(['Issue:9876']);
  });
});
