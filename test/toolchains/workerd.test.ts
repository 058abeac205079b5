import { join } from 'node:path';
import { build } from 'esbuild';
import { app, tools, withTools } from './projects';
import { OUTCOME, useJobServers } from './servers';

const addresses = useJobServers();

beforeAll(() =>
  // With the conditions that Wrangler gives esbuild.
  build({
    stdin: {
      contents: `import { report } from './lib/report.js';
        export default { fetch: async request => new Response(await report(await request.json())) };`,
      resolveDir: app().root,
    },
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    outfile: join(tools().root, 'worker.mjs'),
  }),
);

test.each([
  ['2021-11-03', []],
  ['2023-05-18', []],
  ['2024-09-23', ['nodejs_compat']],
  ['2026-12-01', []],
])('workerd runs the job at the compatibility date %s, with flags %j', async (date, flags) => {
  const options = {
    modules: [{ type: 'ESModule', path: 'worker.mjs' }],
    compatibilityDate: date,
    compatibilityFlags: flags,
    // Otherwise Miniflare fetches sample request metadata from Cloudflare.
    cf: false,
  };
  const output = await withTools(`import { Miniflare, convertV4MiniflareOptions } from 'miniflare';
    const worker = new Miniflare(convertV4MiniflareOptions(${JSON.stringify(options)}));
    const body = ${JSON.stringify(JSON.stringify(addresses))};
    try {
      console.log(await (await worker.dispatchFetch(await worker.ready, { method: 'POST', body })).text());
    } finally {
      await worker.dispose();
    }`);

  expect(JSON.parse(output)).toEqual(OUTCOME);
});
