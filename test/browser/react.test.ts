import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { startTracker } from '../../examples/react/server';
import { checkout } from '../package/run';
import { excuse, settle, type Tab, useBrowser } from './browser';
import { shown, textsOf } from './screen';
import { POLICY } from './site';
import { useVite } from './vite-process';

const open = useBrowser();
const serve = useVite();
const closers: (() => unknown)[] = [];
afterEach(() => Promise.all(closers.splice(0).map(close => close())));

const titles = (page: Page) => textsOf(page, 'li strong');
const click = (page: Page, text: string) => page.click(`button::-p-text(${text})`);

async function rename(page: Page, title: string) {
  await page.type('[name=title]', title);
  await page.keyboard.press('Enter');
}

/** Gives a reader of what a tab has spent since it was last read. */
function meter({ page, requested }: Tab, rendersPerRow: number) {
  return async () => {
    await settle(page);
    const renders = await page.evaluate('[globalThis.rowRenders ?? 0, (rowRenders = 0)][0]');
    const requests = requested.splice(0).filter(path => path === '/graphql').length;
    return { requests, rows: (renders as number) / rendersPerRow };
  };
}

// In development StrictMode calls a component twice for each render.
test.each([
  ['development', 2],
  ['production', 1],
])(
  'the tracker in %s: each action costs only what it changes',
  async (mode, rendersPerRow) => {
    let answer!: () => void;
    let gate: Promise<void> | undefined;
    const hold = () => void (gate = new Promise(resolve => (answer = resolve)));
    const api = await startTracker(() => gate);
    const until = async (isDone: () => boolean) => {
      while (!isDone()) await new Promise(resolve => setTimeout(resolve, 10));
    };
    closers.push(api.close);
    const build = join(process.env.SNUGQL_PAGES!, `react-${mode}`);
    const args = ['test/browser/react-vite.mjs', mode, new URL(api.url).origin, build, POLICY];
    const origin = await serve(checkout, args, mode);

    const other = await open(origin);
    await shown(other.page, '5 of 9');
    const tab = await open(origin);
    const { page } = tab;
    const [spent, spentByOther] = [meter(tab, rendersPerRow), meter(other, rendersPerRow)];
    await shown(page, '5 of 9');
    await until(() => api.listeners() === 2);
    // The list and the subscription.
    expect(await spent()).toEqual({ requests: 2, rows: 5 });
    expect(await spentByOther()).toEqual({ requests: 2, rows: 5 });

    await click(page, 'Load more');
    await shown(page, '9 of 9');
    expect(await spent()).toEqual({ requests: 1, rows: 4 });

    await click(page, 'Closed');
    await shown(page, '3 of 3');
    expect(await spent()).toEqual({ requests: 1, rows: 3 });

    await click(page, 'Open');
    await shown(page, '9 of 9');
    expect(await spent()).toEqual({ requests: 0, rows: 9 });

    await click(page, 'Export stops');
    await shown(page, '#2, opened by Grace on 2 March 2025');
    expect(await spent()).toEqual({ requests: 1, rows: 1 });

    hold();
    await rename(page, 'Export loses rows');
    await shown(page, 'Saving…');
    expect((await titles(page))[1]).toBe('Export loses rows');
    answer();
    await shown(page, 'Rename');
    // The reply and the event agree with the guess.
    expect(await spent()).toEqual({ requests: 1, rows: 1 });

    await other.page.bringToFront();
    await shown(other.page, 'Export loses rows');
    expect(await spentByOther()).toEqual({ requests: 0, rows: 1 });
    await page.bringToFront();

    hold();
    await rename(page, 'Avatars are blurry');
    await shown(page, 'Saving…');
    expect(await textsOf(page, 'h2')).toEqual(['Avatars are blurry']);
    answer();
    await shown(page, 'Issue 7 has that title already.');
    expect((await titles(page))[1]).toBe('Export loses rows');
    expect(await spent()).toEqual({ requests: 1, rows: 2 });

    await page.setRequestInterception(true);
    let isDown = true;
    page.on('request', request => (isDown ? request.respond({ status: 403 }) : request.continue()));
    await click(page, 'Search ignores');
    await page.waitForSelector('[role=alert]::-p-text(403)');
    expect(await spent()).toEqual({ requests: 1, rows: 2 });
    // React logs what a boundary catches.
    await excuse(tab, /403/);
    isDown = false;
    await click(page, 'Try again');
    await shown(page, '#1, opened by Ada on 1 March 2025');
    expect(await spent()).toEqual({ requests: 1, rows: 0 });

    if (mode !== 'production') return;
    if (process.env.SCREENSHOT) {
      await click(page, 'All');
      await shown(page, '5 of 12');
      await page.setViewport({ width: 860, height: 470 });
      await page.screenshot({ path: process.env.SCREENSHOT });
    }
    const code = readdirSync(join(build, 'assets'))
      .map(file => readFileSync(join(build, 'assets', file), 'utf8'))
      .find(text => text.includes('Choose an issue.'));
    // Compiled components look for this mark in their caches. React itself has it a few times.
    expect(code!.split('react.memo_cache_sentinel').length).toBeGreaterThan(6);
    expect(code).not.toContain('function IssueList');
  },
  120_000,
);

test('the tracker serves itself from the checkout', async () => {
  const { page } = await open(
    await serve(checkout, ['--import', 'tsx', 'examples/react/serve.mts']),
  );
  await shown(page, '5 of 9');

  expect(await titles(page)).toContain('Search ignores accents');
});
