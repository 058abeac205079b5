// Runs the manual's commands for CI against a server whose schema changes.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createSchema, createYoga } from 'graphql-yoga';
import { Project } from '../project';
import { checkout, run } from '../run';

const [, commands] = /^## Catching schema drift in CI\n[^]*?^```sh\n([^]*?)^```/m.exec(
  readFileSync(join(checkout, 'docs/generated-types.md'), 'utf8'),
)!;

const APP = `import { execute } from 'snugql';
import { createSchema } from './api.js';
const { book } = await execute(createSchema().query(_ => _.book(_ => _.title)));
console.log(book.title.trim());`;

const project = new Project();
let typeDefs: string;
const server = createServer(createYoga({ schema: () => createSchema({ typeDefs }) }));

function runJob(fieldsOfBook: string) {
  typeDefs = `type Book { ${fieldsOfBook} } type Query { book: Book! }`;
  const API_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  return run('sh', ['-c', commands], project.root, { API_URL, TOKEN: 'let-me-in' });
}

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  project.write('package.json', '{ "type": "module" }');
  await project.install(await project.pack(), 'typescript@6.0', '@types/node@20');
  await run('npx', ['tsc', '--init', '--types', 'node'], project.root);
  project.write('src/app.ts', APP);
});
afterAll(() => {
  project.remove();
  server.close().closeAllConnections();
});

test('the job passes when the server has added a field and an optional argument', () =>
  runJob('title(locale: String): String!, pages: Int'));

test.each([
  ['renamed the field', 'name: String!', 3],
  ['added a required argument', 'title(locale: String!): String!', 3],
  ['changed its type', 'title: Int!', 4],
  ['made it nullable', 'title: String', 4],
])('the job fails, and names the line, when the server has %s', (_change, fields, line) =>
  expect(runJob(fields)).rejects.toThrow(`src/app.ts(${line},`),
);
