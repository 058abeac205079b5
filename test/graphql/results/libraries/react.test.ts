import { Project } from '../../../package/project';
import { run } from '../../../package/run';
import { bundle, PROGRAM_ENV } from '../../../faults/program';

const project = new Project();
afterAll(() => project.remove());

test("React's development build compares results of different selections", async () => {
  await bundle(project, { page: 'test/graphql/results/libraries/react-page.ts' });
  const env = { ...PROGRAM_ENV, NODE_ENV: 'development' };
  expect(JSON.parse(await run(process.execPath, ['page.js'], project.root, env))).toEqual({
    shown: ['<h1>a</h1>', '<h1>a</h1>', '<h1>a</h1>'],
    compared: true,
  });
});
