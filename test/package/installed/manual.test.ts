import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { devDependencies } from '../../../package.json';
import { GITHUB_JSON } from '../../support/real-schemas';
import { blocks } from '../../surface/manual';
import { Project } from '../project';
import { checkout, run } from '../run';

const project = new Project();
const needsLegacy = /from '(class-validator|class-transformer|tsyringe|inversify|@nestjs\/)/;

function configure(files: string[], experimentalDecorators: boolean) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'preserve',
    jsx: 'react-jsx',
    types: ['node', 'jest'],
    experimentalDecorators,
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
}

beforeAll(async () => {
  project.write('package.json', JSON.stringify({ name: 'app', private: true, type: 'module' }));
  await project.install(await project.pack());
  for (const name of Object.keys(devDependencies)) {
    const link = join(project.root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(checkout, 'node_modules', name), link);
  }
  await run('npx', ['snugql', 'generate', GITHUB_JSON, '-o', 'github.ts'], project.root);
  for (const { file, code } of blocks) project.write(file, code);
});
afterAll(() => project.remove());

test.each([
  ['legacy', blocks],
  ['standard', blocks.filter(({ code }) => !needsLegacy.test(code))],
])("the manual's blocks compile with %s decorators", async (kind, chosen) => {
  configure(
    chosen.map(({ file }) => file),
    kind === 'legacy',
  );
  expect(chosen.length).toBeGreaterThan(30);
  expect(await project.tool('typescript/bin/tsc', '-p', '.', '--pretty', 'false')).toBe('');
});

test.each(blocks.filter(({ output }) => output))(
  '$file prints what the manual shows',
  async ({ file, code, output }) => {
    configure([file], needsLegacy.test(code));
    const tsx = join(checkout, 'node_modules/tsx/dist/cli.mjs');
    expect(await run(process.execPath, [tsx, file], project.root, { FORCE_COLOR: '0' })).toBe(
      output,
    );
  },
);
