import { SDL } from './api';
import { BUILD_FOLDER } from './build-mode';
import { modulesIn, packagesIn } from './chunks';
import { useTestPage } from './scenarios';

const { openPage } = useTestPage();

test.each([
  ['axios', ['operations.query', 'default']],
  ['graphql', ['documents.written', SDL]],
  ['eventsource-parser', ['live.caller', 'fetch', 'sse']],
])('%s is fetched only when it is used', async (name, [scenario, ...args]) => {
  const { run, tab, signals } = await openPage();
  signals.give('blurb');
  await run('operations.query', 'fetch');
  await run('generated.query');
  await run('live.awaited', 'fetch');
  expect(packagesIn('page', tab.requested)).not.toContain(name);

  await run(scenario, ...args);
  expect(packagesIn('page', tab.requested)).toContain(name);
});

test('the socket code is fetched when a subscription needs it', async () => {
  const { run, tab } = await openPage();
  const socket = `snugql/dist/${BUILD_FOLDER}/graphql/live/shared-socket.mjs`;
  await run('live.caller', 'fetch', 'sse');
  expect(modulesIn('page', tab.requested)).not.toContain(socket);

  await run('live.caller', 'fetch', 'ws');
  expect(modulesIn('page', tab.requested)).toContain(socket);
});
