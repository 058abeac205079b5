import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DIRECTIVES, TYPE_DEFS } from '../../graphql/live/api';
import { useLiveServers } from '../../graphql/live/servers';
import { type GitHubServer, startGitHubServer } from '../github-server';
import { Project } from '../project';
import { checkout, run } from '../run';

// docs/runtimes.md names these versions.
const RUNTIMES = [
  ['node', '20.20.2'],
  ['node', '26.10.0'],
  ['bun', '1.5.0'],
];
const GRAPHQL = ['16.15.0', '17.1.0'];

const mainOutcome = {
  text: expect.stringContaining('hello: repository(owner: "octocat", name: "hello-world")'),
  result: {
    rateLimit: { remaining: 4999, resetAt: '2030-01-01T00:00:00.000Z' },
    hello: expect.objectContaining({ stars: 1500, url: 'https://example.com/octocat/hello-world' }),
  },
  instances: { repo: true, createdAt: true, url: true, language: true, rateLimit: true },
  popular: true,
  status: 200,
  followed: true,
  stars: [1500, { remaining: 4998 }],
};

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

  const sources = ['main-job', 'runtime-job', 'transport-job'].flatMap(job =>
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
    const { url } = await live.listen(({ url }, response) => {
      if (url!.endsWith('/moved')) response.writeHead(302, { location: '/zipped' }).end();
      else if (url!.endsWith('/stalled')) response.write('so far');
      else if (url!.endsWith('/reset')) response.destroy();
      else response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(50_000)));
    });
    const outcome = {
      followed: '200 50000',
      manual: '302 0',
      tooLarge: 'LimitError',
      stalled: 'TimeoutError',
      reset: 'TransportError',
    };

    expect(await call(binaryOf(name, version), 'transport-job.mjs', 'transportJob', url)).toEqual({
      axios: outcome,
      fetch: outcome,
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

      expect(outcome).toEqual(mainOutcome);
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
