import { join } from 'node:path';
import { type GitHubServer, startGitHubServer } from '../package/github-server';
import { Project } from '../package/project';
import { compilerOptions, compilers, type Settings } from './compilers';
import { addLibrary, printedBy } from './library';

const createdAt = '2011-01-26T19:01:12.000Z';
const expected = {
  whole: {
    json: {
      name: 'hello',
      createdAt,
      url: 'https://example.com/octocat/hello',
      stars: 1500,
      visibility: { level: 'PUBLIC' },
      topics: ['graphql'],
      primaryLanguage: { name: 'TypeScript' },
      notes: ['new'],
    },
    classes: ['Repo', 'Date', 'URI', 'Visibility', 'Language'],
    members: ['HELLO', true, 11, 12],
  },
  parent: { logged: "Named { name: 'hello' }", isRepo: false },
  partial: {
    json: { name: 'hello', createdAt, notes: ['new'] },
    logged: `Repo { createdAt: ${createdAt}, name: 'hello', notes: [ 'new' ] }`,
    spread: ['createdAt', 'name', 'notes'],
    members: ['HELLO', 11, true],
    withheld: { url: true, stars: true, popular: true, name: false },
  },
  constructed: true,
};

// Metadata exists only for legacy decorators, and esbuild never emits it.
const matrix = (['tsc', 'esbuild', 'swc'] as const).flatMap(compiler =>
  (['legacy', 'standard'] as const).flatMap(decorators =>
    (decorators === 'legacy' && compiler !== 'esbuild' ? [false, true] : [false]).flatMap(
      emitDecoratorMetadata =>
        [false, true].map(useDefineForClassFields => ({
          compiler,
          decorators,
          emitDecoratorMetadata,
          useDefineForClassFields,
        })),
    ),
  ),
);

const project = new Project();
let server: GitHubServer;

beforeAll(async () => {
  server = await startGitHubServer();
  project.copy('test/compilers/program.ts', 'program.ts');
  await addLibrary(project);
});

afterAll(async () => {
  project.remove();
  await server.close();
});

const observe = (...args: string[]) => printedBy(project, ...args, `${server.origin}/graphql`);

test.each(matrix)(
  '$compiler, $decorators decorators, metadata $emitDecoratorMetadata, define $useDefineForClassFields',
  async ({ compiler, ...settings }) => {
    project.write(
      'program.js',
      await compilers[compiler](join(project.root, 'program.ts'), settings),
    );

    expect(await observe('program.js')).toEqual({ ...expected, settings });
  },
);

test('tsx runs the program from source', async () => {
  const settings: Settings = {
    decorators: 'standard',
    emitDecoratorMetadata: false,
    useDefineForClassFields: true,
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions: compilerOptions(settings) }));

  const observed = await observe(require.resolve('tsx/cli'), 'program.ts');

  expect(observed).toEqual({ ...expected, settings });
});
