import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { blocks } from '../../surface/manual';
import { type GitHubServer, startGitHubServer } from '../github-server';
import { Project } from '../project';
import { checkout, run } from '../run';

const PRINTED = 'true 2011\n';
const env = { GITHUB_TOKEN: 'let-me-in', FORCE_COLOR: '0', NO_COLOR: '1' };
const [project, tools] = [new Project(), new Project()];
let github: GitHubServer;
let example: string;

const local = (text: string) => text.replaceAll('https://api.github.com', github.origin);
const shell = (script: string) => run('sh', ['-ec', script], project.root, env);
const tool = (name: string) => join(tools.root, 'node_modules/.bin', name);
const newNode = (...args: string[]) => run(tool('node'), args, project.root, env);

beforeAll(async () => {
  github = await startGitHubServer();
  example = local(blocks[0].code);
  await project.install(await project.pack(), 'graphql@16');
  await tools.install(
    'node@26.10.0',
    'vitest@4',
    '@babel/cli@7',
    '@babel/core@7',
    '@babel/preset-env@7',
    '@babel/preset-typescript@7',
  );
});
afterAll(() => {
  project.remove();
  tools.remove();
  return github.close();
});

// In order: the compiler is installed only for the second test, whose module the rest use.
describe("the README's first example", () => {
  test('runs as plain JavaScript, with no compiler installed', async () => {
    project.write('plain/package.json', '{ "type": "module" }');
    project.write('plain/main.js', example.replace('GITHUB_TOKEN!', 'GITHUB_TOKEN'));
    const source = `${github.origin}/graphql -H "Authorization: Bearer $GITHUB_TOKEN"`;

    expect(
      await shell(`npx snugql generate ${source} -o plain/github.js; node plain/main.js`),
    ).toBe(PRINTED);
    project.delete('plain');
  });

  test('compiles and runs by the commands under it', async () => {
    const [, commands] = /```ts\n[^]*?```sh\n([^]*?)```/.exec(
      readFileSync(join(checkout, 'README.md'), 'utf8'),
    )!;
    await project.install('typescript@6.0', '@types/node@20');
    project.write('main.ts', example);

    expect(await shell(local(commands))).toMatch(new RegExp(`\n${PRINTED}$`));
  });

  test('knows that the repository may be null, and that stars are a number', async () => {
    project.write('wrong.ts', `${example}\nrepository.stars;\nrepository?.stars.length;`);

    await expect(shell('npx tsc --noEmit')).rejects.toThrow(
      /'repository' is possibly 'null'.*'length' does not exist on type 'number'/s,
    );
    project.delete('wrong.ts');
  });

  test("is in a project that also compiles and runs the README's other examples", async () => {
    const others = blocks.filter(({ file, output }) => file.startsWith('README-') && output);
    expect(others).toHaveLength(2);

    for (const { code, output } of others) {
      project.write('other.mts', code);
      await shell('npx tsc --noEmit');
      expect(await project.tool('tsx/dist/cli.mjs', 'other.mts')).toBe(output);
    }
    project.delete('other.mts');
  });

  test("runs under Node's type stripping", async () => {
    project.write('stripped.ts', example.replace('./github.js', './github.ts'));
    expect(await newNode('stripped.ts')).toBe(PRINTED);
  });

  test('runs under Babel, with its classes turned into functions', async () => {
    const preset = (name: string) => join(tools.root, 'node_modules/@babel', name);
    const presets = [[preset('preset-env'), { modules: false }], preset('preset-typescript')];
    project.write('babel.config.json', JSON.stringify({ presets }));
    await newNode(tool('babel'), 'main.ts', 'github.ts', '-x', '.ts', '-d', 'babel');

    expect(readFileSync(join(project.root, 'babel/main.js'), 'utf8')).toContain('function Repo(');
    expect(await shell('node babel/main.js')).toBe(PRINTED);
  });

  test('runs under vitest', async () => {
    symlinkSync(join(tools.root, 'node_modules/vitest'), join(project.root, 'node_modules/vitest'));
    project.write(
      'main.test.ts',
      `import { expect, test } from 'vitest';\n${example.replace('./github.js', './github.ts')}
      test('it is a Repo', () => expect(repository).toBeInstanceOf(Repo));`,
    );

    expect(await newNode(tool('vitest'), 'run')).toMatch(/true 2011[^]*Tests +1 passed/);
  });
});
