import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../package/run';
import { SDL } from './api';
import { useTestPage } from './scenarios';
import { shown, textsOf } from './screen';
import { sourceOf } from './site';
import { useVite } from './vite-process';

const { openPage, startApi } = useTestPage();

const serve = useVite();

test("Vite's dev server runs the installed package with no settings for it", async () => {
  const root = sourceOf('page');
  const proxy = { '^/(graphql|rest|favicon)': { target: (await startApi()).origin, ws: true } };
  const config = { server: { host: '127.0.0.1', proxy } };
  writeFileSync(join(root, 'vite.config.mjs'), `export default ${JSON.stringify(config)}`);
  const { run, tab } = await openPage(
    await serve(root, [join(checkout, 'node_modules/vite/bin/vite.js')]),
  );

  expect(await run('operations.query', 'default')).toMatchObject({ label: 'Émile (2001)' });
  // These need one copy of a module to be shared between separately optimized packages.
  expect(await run('classes.inputs')).toMatchObject({
    sent: { add: 'Ada' },
    broken: { isOurs: true },
  });
  expect(await run('documents.written', SDL)).toMatchObject({ label: 'Kim (2002)' });
  expect(await run('live.stepwise', 'default')).toHaveLength(2);
  expect(await run('live.caller', 'fetch', 'ws')).toEqual([{ caller: 'Bearer sesame' }]);
  expect(await run('orm.managedWalk')).toMatchObject({ count: 5, isSame: true });
  expect(await run('generated.query')).toMatchObject({ isClassic: true });
  expect(tab.requested).toContainEqual(expect.stringMatching(/\.vite\/deps\/snugql\.js$/));
});

test('the example serves itself from the checkout', async () => {
  const origin = await serve(checkout, ['--import', 'tsx', 'examples/browser/serve.mts']);
  const { page } = (await openPage(origin)).tab;
  await page.type('[name=name]', 'belg');
  await shown(page, '1 country with “belg”');
  await page.click('#tour');
  await page.waitForSelector('#postcards li');

  expect(await textsOf(page, '#postcards li')).toEqual(['Greetings from Brussels, Belgium']);
});
