import { useTestPage } from './scenarios';

const { openPage } = useTestPage('page-without-peers');

test('without graphql-ws, SSE works and a WebSocket says what to install', async () => {
  const { run } = await openPage();

  expect(await run('live.caller', 'fetch', 'sse')).toEqual([{ caller: 'Bearer sesame' }]);
  expect(await run('live.failedCaller', 'fetch', 'ws')).toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining('npm install graphql-ws'),
  });
});
