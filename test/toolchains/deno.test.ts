import { run } from '../package/run';
import { app, binary, tools } from './projects';
import { OUTCOME, useJobServers } from './servers';

const addresses = useJobServers();

function deno(script: string): Promise<string> {
  app().write('deno-entry.mjs', script);
  const env = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: `${tools().root}/deno` };
  const flags = ['--allow-net', '--sloppy-imports'];
  return run(binary('deno'), ['run', ...flags, 'deno-entry.mjs'], app().root, env);
}

test('Deno runs the job from TypeScript, with only --allow-net', async () => {
  const output = await deno(`import { job } from './src/job.ts';
    console.log(JSON.stringify(await job(${JSON.stringify(addresses)})));`);

  expect(JSON.parse(output)).toEqual({ ...OUTCOME, written: undefined });
});

test('axios and graphql-js, which read the environment, say which permission they lack', async () => {
  const output = await deno(`import { GET, Schema, axiosClient, execute, oneYield } from 'snugql';
    const options = { client: axiosClient(), hooks: { retry: () => console.log('retried') } };
    await execute(oneYield(GET)('${addresses.faults}'), options).catch(e => console.log(String(e)));
    try { Schema.fromSDL('type Query { a: ID }') } catch (e) { console.log(String(e)) }`);

  expect(output).toMatch(
    /^UsageError: Cannot load axios.*--allow-env.*\nUsageError: Cannot load graphql.*--allow-env/,
  );
});
