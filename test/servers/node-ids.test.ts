import { Program } from './program';
import { POSTGRAPHILES, useServer } from './servers';

const POSTS = `
  create table post (id serial primary key, title text not null);
  insert into post (title) values ('One'), ('Two');`;

describe('on PostGraphile 4, where id is a column and node takes nodeId', () => {
  const server = useServer(POSTGRAPHILES[0], POSTS, 'nodeId');
  let program: Program;

  beforeAll(async () => {
    program = new Program('node-ids', server.url);
    await program.snugql('generate', server.url, '-o', 'api.ts');
    await program.compile();
  });

  test('a row is found by nodeId, or by id with a finder, and never taken for missing', async () => {
    expect(await program.step('find')).toEqual({
      byNodeId: 'Two',
      byFinder: 'One',
      byColumn: expect.stringMatching(/^(Schema|Selection|Usage)Error: .*(nodeId|finder)/s),
    });
  });

  test("a store's list follows a mutation, though neither selects a key", async () => {
    expect(await program.step('watch')).toEqual(['One,Two', 'Uno,Two']);
  });
});
