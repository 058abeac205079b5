import { SDL } from './api';
import { excuse } from './browser';
import { mistake } from './build-mode';
import { CLIENTS, type TestPage, useTestPage } from './scenarios';

const { openPage } = useTestPage();

const failure = (name: string, text: string) =>
  expect.objectContaining({ isOurs: true, name, message: expect.stringContaining(text) });

/** The method and parameter names of each request, but for the first, which fetched the schema. */
function wireOf({ operations }: TestPage) {
  return operations.slice(1).map(({ method, url }) => {
    const { searchParams } = new URL(url!, 'http://site');
    return [method, ...[...searchParams.keys()].sort()].join(' ');
  });
}

describe.each(CLIENTS)('through the %s client', client => {
  test('a schema comes from a relative url, and a result loads into classes', async () => {
    const { run } = await openPage();

    expect(await run('operations.query', client)).toEqual({
      isBook: true,
      label: 'Émile (2001)',
      status: 200,
    });
  });

  test('errors keep their names and messages in minified code', async () => {
    const { run, tab } = await openPage();
    const outcome = await run('operations.mistakes', client);

    expect(outcome).toEqual({
      refused: failure('ErrorResponse', 'Not for sale'),
      notGraphQL: failure('HttpError', '404'),
      misspelt: failure('SelectionError', mistake('Did you mean "title"?', 313)),
      unselected: failure('NoValueForField', mistake('title', 329)),
    });
    expect(outcome.refused.errors[0].extensions.code).toBe('NO_PRICE');
    await excuse(tab, /status of 404/);
  });

  test('files are uploaded with their names, types and bytes', async () => {
    const { run } = await openPage();

    expect(await run('operations.upload', client)).toEqual({
      upload: ['cover.png image/png 00ff0d0a', 'blob application/octet-stream 6869'],
    });
  });

  test('a query goes by GET', async () => {
    const page = await openPage();

    expect(await page.run('operations.wrapped', client, ['queriesByGet'], [['1']])).toEqual([
      'Emma',
    ]);
    expect(wireOf(page)).toEqual(['GET query variables']);
  });

  test('a persisted query sends its text once, and then its hash alone', async () => {
    const page = await openPage();
    const layers = ['queriesByGet', 'persistedQueries'];

    expect(await page.run('operations.wrapped', client, layers, [['1'], ['3']])).toEqual([
      'Emma',
      'Kim',
    ]);
    expect(wireOf(page)).toEqual([
      'GET extensions variables',
      'GET extensions query variables',
      'GET extensions variables',
    ]);
    await excuse(page.tab, /status of 404/);
  });

  test.each([
    ['batching', ['1', '3'], ['Emma', 'Kim']],
    ['sharedQueries', ['1', '1'], ['Emma', 'Emma']],
  ])('%s makes one request of two queries', async (layer, ids, titles) => {
    const page = await openPage();

    expect(await page.run('operations.wrapped', client, [layer], [ids])).toEqual(titles);
    expect(wireOf(page)).toEqual(['POST']);
  });

  test('@defer gives a snapshot before the rest is sent, or the whole to await and yield*', async () => {
    const { run } = await openPage();
    const whole = { book: { title: 'Émile', blurb: 'A classic' } };

    expect(await run('live.stepwise', client)).toEqual([{ book: { title: 'Émile' } }, whole]);
    expect(await run('live.awaited', client)).toEqual(whole);
    expect(await run('live.composed', client)).toBe('A classic');
  });
});

describe.each([
  ['sse', 'default'],
  ['sse', 'fetch'],
  ['ws', 'fetch'],
])('a subscription over %s, with the %s client', (transport, client) => {
  test('loads its events, and leaving the loop drops the connection', async () => {
    const { run, signals } = await openPage();

    expect(await run('live.firstReleases', client, transport)).toEqual([
      'Emma (2000)',
      'Émile (2001)',
    ]);
    await signals.until('left');
  });

  test('carries the credentials, and ends when the server completes it', async () => {
    const page = await openPage();

    expect(await page.run('live.caller', client, transport)).toEqual([{ caller: 'Bearer sesame' }]);
    expect(wireOf(page)).toEqual(transport === 'sse' ? ['POST'] : []);
  });
});

describe('schema.paginate', () => {
  test('yields the nodes of every page', async () => {
    const page = await openPage();

    expect(await page.run('orm.nodes')).toEqual(['Emma', 'Émile', 'Kim', 'Ulysses', 'Walden']);
    expect(wireOf(page)).toHaveLength(3);
  });

  test('resumes from a cursor', async () => {
    const { run } = await openPage();

    expect(await run('orm.resumed')).toEqual({
      cursors: [null, '3', '3', '5'],
      titles: ['Ulysses', 'Walden'],
    });
  });

  test('yields whole pages', async () => {
    const { run } = await openPage();

    expect(await run('orm.pages')).toEqual([
      [2, '2'],
      [2, '4'],
      [1, '5'],
    ]);
  });

  test('reports a mistake at the first read, and sends nothing', async () => {
    const page = await openPage();
    const misspelt = failure('SelectionError', mistake('Did you mean "title"?', 313));

    expect(await page.run('orm.mistake')).toEqual([misspelt, misspelt]);
    expect(wireOf(page)).toEqual([]);
  });
});

describe('an EntityManager', () => {
  test('finds in one request, populates in another, and keeps one instance for a key', async () => {
    const page = await openPage();
    page.signals.give('blurb');

    expect(await page.run('orm.found')).toMatchObject({
      emma: { title: 'Emma', blurb: 'A classic' },
      kim: 'Kim (2002)',
      missing: null,
      isSame: true,
    });
    expect(wireOf(page)).toHaveLength(2);
  });

  test('manages the nodes of a connection', async () => {
    const { run } = await openPage();

    expect(await run('orm.managedWalk')).toEqual({ count: 5, isSame: true, cursor: '5' });
  });
});

describe('class-validator and class-transformer', () => {
  test('check and transform an input', async () => {
    const { run } = await openPage();

    expect(await run('classes.inputs')).toEqual({
      sent: { add: 'Ada' },
      broken: failure('SelectionError', 'title must be longer'),
    });
  });

  test('transform and check a result', async () => {
    const { run } = await openPage();

    expect(await run('classes.results')).toEqual({
      result: { book: { title: 'KIM' } },
      broken: failure('ValidationFailed', 'title must be longer'),
    });
  });

  test('serve loadAs', async () => {
    const { run } = await openPage();

    expect(await run('classes.plainJson')).toEqual({
      isOrder: true,
      year: 2020,
      broken: failure('LoadError', 'item must be longer'),
    });
  });
});

test('a serialized result survives a reload', async () => {
  const { run, tab } = await openPage();
  await run('operations.stored');
  await tab.page.reload();

  expect(await run('operations.revived')).toEqual({ isBook: true, label: 'Emma (2000)' });
});

test('a generated module needs no introspection', async () => {
  const { run, operations } = await openPage();

  expect(await run('generated.query')).toEqual({ isClassic: true, label: 'Ulysses (2003)' });
  expect(operations).toHaveLength(1);
});

test('graphqlSupport brings SDL and written documents', async () => {
  const { run } = await openPage();

  expect(await run('documents.written', SDL)).toEqual({
    label: 'Kim (2002)',
    misspelt: failure('SelectionError', 'titel'),
  });
});

test('what a bundle lacks is refused, with the remedy', async () => {
  const { run } = await openPage();

  expect(await run('operations.unsupported')).toEqual({
    fromSDL: failure('UsageError', mistake('graphqlSupport(graphql)', 226)),
    operation: failure('UsageError', mistake('graphqlSupport(graphql)', 226)),
    fromPath: failure('UsageError', mistake('Schema.fromUrl', 232)),
  });
});
