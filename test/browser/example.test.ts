import { readFileSync } from 'node:fs';
import { type RequestListener, request as send } from 'node:http';
import { join } from 'node:path';
import { countries } from 'countries-list';
import type { Page } from 'puppeteer-core';
import { type CountriesServer, startCountriesServer } from '../../examples/countries/server';
import { excuse, settle, useBrowser } from './browser';
import { BUILD_FOLDER } from './build-mode';
import { modulesIn, packagesIn, scriptsOf } from './chunks';
import { shown, textsOf } from './screen';
import { buildOf, site, useSites } from './site';

const open = useBrowser();
const listen = useSites();

let api: CountriesServer;
beforeAll(async () => {
  api = await startCountriesServer();
});
afterAll(() => api.close());

const forward: RequestListener = (request, response) => {
  const onward = send(api.url, { method: request.method, headers: request.headers }, reply =>
    reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
  );
  request.pipe(onward.on('error', () => response.destroy()));
  response.on('close', () => onward.destroy());
};

const names = (page: Page) => textsOf(page, '#countries h3');

async function openExample(listener = forward) {
  const tab = await open((await listen(site('example', listener))).origin);
  await shown(tab.page, `${Object.keys(countries).length} countries`);
  return tab;
}

test('lists every country, through the getters of its classes', async () => {
  const { page } = await openExample();

  expect(await names(page)).toHaveLength(Object.keys(countries).length);
  expect(await textsOf(page, '::-p-xpath(//li[h3 = "Belgium"]/*)')).toEqual([
    'BE',
    'Belgium',
    'Brussels',
    'Dutch, French, German',
    'Euro',
  ]);
});

test('searches by name and continent as the user types', async () => {
  const { page } = await openExample();
  await page.select('[name=continent]', 'AF');
  await page.type('[name=name]', 'guinea');
  await page.keyboard.press('Enter');
  await shown(page, '3 countries with “guinea”');

  expect((await names(page)).sort()).toEqual(['Equatorial Guinea', 'Guinea', 'Guinea-Bissau']);
  expect((await textsOf(page, '#query'))[0]).toContain('nameContains: "guinea"');
});

test("keeps a user's text as text", async () => {
  const { page } = await openExample();
  await page.type('[name=name]', '<b>"}</b>');
  await shown(page, '0 countries with “<b>"}</b>”');

  expect(await textsOf(page, 'b')).toEqual([]);
});

test('shows the events of a subscription until it completes', async () => {
  const { page } = await openExample();
  await page.select('[name=continent]', 'EU');
  await page.type('[name=name]', 'slov');
  await page.click('#tour');
  await shown(page, 'Greetings from Bratislava, Slovakia');
  await shown(page, 'Start a tour');

  expect((await textsOf(page, '#postcards li')).sort()).toEqual([
    'Greetings from Bratislava, Slovakia',
    'Greetings from Ljubljana, Slovenia',
  ]);
});

test('closes the connection when the user stops the tour', async () => {
  let cutShort: Promise<boolean> | undefined;
  const { page } = await openExample((request, response) => {
    if (request.headers.accept?.includes('text/event-stream')) {
      cutShort = new Promise(tell => response.on('close', () => tell(!response.writableEnded)));
    }
    forward(request, response);
  });
  await page.select('[name=continent]', 'EU');
  await page.click('#tour');
  await page.waitForSelector('#postcards li:nth-child(3)');
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await page.click('#tour');

  expect(await cutShort).toBe(true);
  await shown(page, 'Start a tour');
  expect((await textsOf(page, '#status'))[0]).toMatch(/^\d+ countries$/);
});

test('says so when the API refuses', async () => {
  const { origin } = await listen(site('example', (_, response) => response.writeHead(403).end()));
  const tab = await open(origin);
  await tab.page.waitForSelector('#status::-p-text(403)');

  expect((await textsOf(tab.page, '#status'))[0]).toMatch(/^HttpError: .*403/);
  await excuse(tab, /status of 403/);
});

test('the policy is in force: eval is refused, and noticed even when it is caught', async () => {
  // Code that the driver evaluates is exempt from the policy, so the site serves this.
  const probe = `try { new Function('') } catch (error) { document.title = error.name }`;
  const tab = await openExample((request, response) => {
    if (request.url !== '/probe') return forward(request, response);
    response.setHeader('content-type', 'text/javascript').end(probe);
  });
  await tab.page.evaluate(`import('/probe').then(() => {})`);
  await settle(tab.page);

  expect(await tab.page.title()).toBe('EvalError');
  expect(tab.problems.splice(0)).toContain('CSP violation: script-src eval');
});

test("the build is minified, and made from the package's browser files", () => {
  const scripts = scriptsOf('example');
  const code = scripts.map(path => readFileSync(join(buildOf('example'), path), 'utf8')).join();
  const ours = modulesIn('example', scripts).filter(file => file.startsWith('snugql/'));

  expect(code).toContain('Greetings from');
  expect(code).not.toMatch(/class (Country|Executor)\b|\b(Country|Executor) ?= ?class/);
  expect(new Set(ours.map(file => file.split('/')[2]))).toEqual(new Set([BUILD_FOLDER]));
});

test('axios is built but never fetched, and graphql is not even built', async () => {
  const { requested } = await openExample();
  const built = packagesIn('example', scriptsOf('example'));

  expect(built).toContain('axios');
  expect(built).not.toContain('graphql');
  expect(packagesIn('example', requested)).toContain('snugql');
  expect(packagesIn('example', requested)).not.toContain('axios');
});
