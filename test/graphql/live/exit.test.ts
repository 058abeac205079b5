import { checkout, run } from '../../package/run';
import { useLiveServers } from './servers';

const servers = useLiveServers();

test('a process that has left its streams exits by itself', async () => {
  const urls = [(await servers.yoga()).url, (await servers.graphqlWs()).url];
  const args = [
    'tsx',
    '--tsconfig',
    'test/tsconfig.json',
    'test/graphql/live/leave-early.ts',
    ...urls,
  ];

  expect(await run('npx', args, checkout)).toBe('left 21 streams\n');
}, 120_000);
