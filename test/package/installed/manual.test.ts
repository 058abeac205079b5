import { join } from 'node:path';
import { GITHUB_JSON } from '../../support/real-schemas';
import { brokenLinks } from '../../surface/links';
import { blocks, pages, pagesIn } from '../../surface/manual';
import { DECORATORS, filesFor, ManualProject } from '../manual-project';
import { run } from '../run';

const project = new ManualProject();

beforeAll(async () => {
  await project.setUp();
  await run('npx', ['snugql', 'generate', GITHUB_JSON, '-o', 'github.ts'], project.root);
  for (const { file, code } of blocks) project.write(file, code);
});
afterAll(() => project.remove());

describe('the installed package', () => {
  const installed = join(project.root, 'node_modules/snugql');

  test('has every page of the manual', () => expect(pagesIn(installed)).toEqual(pages));

  test.each([...pages, 'test/README.md'])('has all that %s links to', page =>
    expect(brokenLinks(join(installed, page))).toEqual([]),
  );
});

test.each(DECORATORS)("the manual's blocks compile with %s decorators", async kind => {
  const files = filesFor(kind, blocks);
  expect(files.length).toBeGreaterThan(30);
  expect(await project.compile(files, { experimentalDecorators: kind === 'legacy' })).toBe('');
});

test.each(blocks.filter(({ output }) => output))(
  '$file prints what the manual shows',
  async block => expect(await project.print(block)).toBe(block.output),
);
