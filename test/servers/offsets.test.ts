import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Program } from './program';
import { POSTGRAPHILES, useServer } from './servers';

const ISBNS = Array.from({ length: 23 }, (_, index) => `b${String(index + 1).padStart(2, '0')}`);

describe.each(POSTGRAPHILES)('on $name', host => {
  const server = useServer(host, readFileSync(join(__dirname, 'hosts/library.sql'), 'utf8'));

  test('a walk that starts at an offset meets each later row once', async () => {
    const program = new Program('offsets', server.url);
    await program.snugql('generate', server.url, '-o', 'api.ts');
    await program.compile();

    expect(await program.step('page')).toEqual({
      byCursor: ISBNS.slice(1),
      byOffset: ISBNS.slice(1),
      resumed: ISBNS.slice(4),
    });
  });
});
