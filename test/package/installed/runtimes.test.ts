import { join } from 'node:path';
import { DIRECTIVES, TYPE_DEFS } from '../../graphql/live/api';
import { useLiveServers } from '../../graphql/live/servers';
import { type GitHubServer, startGitHubServer } from '../github-server';
import { MAIN_OUTCOME } from '../main-outcome';
import { Project } from '../project';
import { checkout, run } from '../run';
import { TRANSPORT_OUTCOME, misbehave } from '../transport-server';

// test/README.md names these versions.
const RUNTIMES = [
  ['node', '20.20.2'],
  ['node', '26.10.0'],
  ['bun', '1.5.0'],
];
const GRAPHQL = ['16.15.0', '17.1.0'];

const written = { book: { numbers: [0, 1] } };
const events = ['Good 0 in 2024', 'Good 1 in 2024'];
const deferred = { book: { title: 'Émile', author: { name: 'Rousseau' } } };

const live = useLiveServers();
const project = new Project();
const homes = new Map(RUNTIMES.map(([name, version]) => [`${name}@${version}`, new Project()]));
let github: GitHubServer;

const binaryOf = (name: string, version: string) =>
  join(homes.get(`${name}@${version}`)!.root, 'node_modules/.bin', name);

beforeAll(async () => {
  github = await startGitHubServer();
  // Apart from each other, since two of them are called `node`.
  for (const [runtime, home] of homes) await home.install(runtime);
  await project.install(await project.pack(), 'graphql-ws@6', 'ws@8');

  const sources = ['large-reply-job', 'main-job', 'runtime-job', 'transport-job'].flatMap(job =>
    ['mts', 'cts'].map(extension => {
      project.copy(`test/package/app/${job}.ts`, `${job}.${extension}`);
      return `${job}.${extension}`;
    }),
  );
  const types = ['--types', 'node', '--typeRoots', join(checkout, 'node_modules/@types')];
  const options = ['--strict', '--skipLibCheck', '--target', 'es2022', '--module', 'node16'];
  await project.tool('typescript/bin/tsc', ...options, ...types, ...sources);
});

afterAll(() => {
  for (const folder of [project, ...homes.values()]) folder.remove();
  return github.close();
});

/** Calls a module's export in a process of its own, which must then end by itself. */
async function call(binary: string, file: string, name: string, ...args: string[]) {
  const isESM = /\.m.s$/.test(file);
  const launcher = isESM ? 'launch.mjs' : 'launch.cjs';
  project.write(
    launcher,
    `${isESM ? `import * as job from './${file}'` : `const job = require('./${file}')`};
    job.${name}(...${JSON.stringify(args)}).then(outcome => console.log(JSON.stringify(outcome)));`,
  );
  return JSON.parse(await run(binary, [launcher], project.root));
}

test.each(RUNTIMES)('the installed %s is version %s', async (name, version) => {
  expect(await run(binaryOf(name, version), ['--version'], project.root)).toContain(version);
});

test.each(RUNTIMES)(
  'redirects, limits and failures are the same on %s %s',
  async (name, version) => {
    const { url } = await live.listen(misbehave);

    expect(await call(binaryOf(name, version), 'transport-job.mjs', 'transportJob', url)).toEqual({
      default: TRANSPORT_OUTCOME,
      fetch: TRANSPORT_OUTCOME,
    });
  },
);

describe.each(GRAPHQL)('with graphql %s', graphql => {
  beforeAll(() => project.install(`graphql@${graphql}`));

  describe.each(RUNTIMES)('on %s %s', (name, version) => {
    const binary = binaryOf(name, version);
    // Bun also compiles TypeScript, decorators included, by itself.
    const extensions = name === 'bun' ? ['mjs', 'cjs', 'mts'] : ['mjs', 'cjs'];

    test.each(extensions)('the main job runs as .%s', async extension => {
      const outcome = await call(binary, `main-job.${extension}`, 'mainJob', github.origin);

      expect(outcome).toEqual(MAIN_OUTCOME);
    });

    test('large replies load whole, with a copy of the loader and after those run out', async () => {
      const outcome = await call(binary, 'large-reply-job.cjs', 'largeReplyJob');

      expect(outcome).toEqual({ right: 30, withCopies: 24 });
    });

    test.each(extensions)('documents, clients and live data work as .%s', async extension => {
      const args = [TYPE_DEFS + DIRECTIVES, (await live.yoga()).url, (await live.graphqlWs()).url];

      expect(await call(binary, `runtime-job.${extension}`, 'runtimeJob', ...args)).toEqual({
        graphql,
        axios: { written, deferred, events },
        fetch: { written, deferred, events },
        socket: events,
        blocking: written,
      });
    });
  });
});
