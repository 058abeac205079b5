import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Program } from './program';
import { ALL_HOSTS, useServer } from './servers';

const ISBNS = Array.from({ length: 23 }, (_, index) => `b${String(index + 1).padStart(2, '0')}`);

describe.each(ALL_HOSTS)('on $name', host => {
  const server = useServer(host, readFileSync(join(__dirname, 'hosts/library.sql'), 'utf8'));
  const subscribes = host.offers.includes('ws');
  let program: Program;

  beforeAll(async () => {
    program = new Program(subscribes ? 'live' : 'library', server.url);
    await program.snugql('generate', server.url, '-o', 'api.ts', '--scalars', 'common');
    await program.compile();
  });

  test('a pulled schema generates the module that the URL does', async () => {
    await program.snugql('pull', server.url, '-o', 'api.json');
    await program.snugql('generate', 'api.json', '-o', 'pulled.ts', '--scalars', 'common');
    const read = (file: string) => readFileSync(join(program.folder, file), 'utf8');

    expect(read('pulled.ts')).toBe(read('api.ts'));
  });

  test('a schema introspected at run time loads a class', async () => {
    expect(await program.step('introspect')).toEqual({
      bookByIsbn: { isbn: 'b01', title: 'Book 1' },
    });
  });

  test('a query gives nested objects, aliases and null', async () => {
    expect(await program.step('query')).toEqual({
      bookByIsbn: { title: 'Book 1', author: { name: 'Author 1' } },
      missing: null,
    });
  });

  test("the server's own scalars load as a Date and a bigint", async () => {
    expect(await program.step('scalars')).toEqual(['2024-03-02T12:00:00.123Z', '9007199254740995']);
  });

  test('a mutation carries any text there and back', async () => {
    const title = `"Ça" \\ 'va' \u2028 📚\n`;
    expect(await program.step('retitle', title)).toBe(title);
  });

  test("a refused mutation throws the server's error", async () => {
    expect(await program.step('retitle', '')).toMatchObject([
      { message: 'A title cannot be empty', path: ['retitle'] },
    ]);
  });

  test('a walk meets each row once: forward, backward, and resumed within a page', async () => {
    expect(await program.step('page')).toEqual({
      forward: ISBNS,
      backward: ISBNS.toReversed(),
      resumed: ISBNS,
    });
  });

  test('finds by key take one request, and populating one more', async () => {
    expect(await program.step('findByKey')).toEqual({
      books: [
        { isbn: 'b02', title: 'Book 2', author: { name: 'Author 2' } },
        null,
        { isbn: 'b01', title: 'Book 1' },
      ],
      isSame: true,
      requests: 2,
    });
  });

  test("finds by the server's global ids take one request", async () => {
    expect(await program.step('findByNode')).toEqual({
      titles: ['Book 3', 'Book 2', 'Book 1'],
      requests: 2,
    });
  });

  const wrappers = ['persisted', 'get', ...host.offers.filter(offer => offer === 'batching')];
  test.each(wrappers)('queries work, or fall back, under %s', async wrapper => {
    expect(await program.step('wrapped', wrapper)).toEqual(['Book 1', 'Book 2', 'Book 3']);
  });

  if (!subscribes) return;

  const events = ['One', 'Two', 'Three'].map(title => ({ isbn: 'b22', title }));

  test('a subscription by WebSocket gets each event in order, and lets the process end', async () => {
    expect(await program.step('listen', 'ws')).toEqual(events);
  });

  if (host.offers.includes('multipart')) {
    test('a subscription by POST gets each event without waiting for the next', async () => {
      expect(await program.step('listen', 'sse')).toEqual(events);
    });
  } else {
    test('a subscription by POST gives no event, and an error that suggests a WebSocket', async () => {
      expect(await program.step('listen', 'sse')).toEqual({
        heard: [],
        error: expect.stringContaining("transport: 'ws'"),
      });
    });
  }
});
