import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createSchema, createYoga } from 'graphql-yoga';
import { Project } from '../package/project';
import { addLibrary, printedBy } from './library';
import { type Proposal, underProposal } from './proposals';

const typeDefs = `
  interface Actor { login: String! }
  type User implements Actor { login: String! }
  type Issue { title: String!, day: String!, state: String!, size: String!, author: Actor! }
  input Filter { text: String! }
  type Query { issue(filter: Filter!): Issue! }`;
const issue = (_: unknown, { filter }: { filter: { text: string } }) => ({
  title: `A ${filter.text}`,
  day: '2020-02-03',
  state: 'OPEN',
  size: 'BIG',
  author: { __typename: 'User', login: 'ada' },
});
const schema = createSchema({ typeDefs, resolvers: { Query: { issue } } });
const server = createServer(createYoga({ schema }));
const project = new Project();

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await addLibrary(project);
});

afterAll(() => {
  project.remove();
  server.close();
});

test.each<[keyof typeof underProposal, Proposal]>([
  ['swc', '2018-09'],
  ['babel', '2018-09'],
  ['babel', 'legacy'],
  ['babel', '2023-11'],
])('every decorator works from %s under %s', async (compiler, protocol) => {
  const source = join(__dirname, 'every-decorator.ts');
  project.write('program.js', await underProposal[compiler](source, protocol));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;

  expect(await printedBy(project, 'program.js', url)).toEqual({
    protocol,
    issue: {
      title: 'A crash',
      day: '2020-02-03T00:00:00.000Z',
      open: true,
      size: 'big',
      author: expect.objectContaining({ login: 'ada' }),
    },
    classes: ['Issue', 'Date', 'User'],
    actor: [true, 'Hello, ada'],
    onStatic: 'UsageError: @Field() needs a public instance property, not total.',
    onProperty: 'UsageError: A type decorator goes on a class, with brackets: @ObjectType().',
  });
});

test.each([
  ['class-transformer', '@Transform(({ value }) => value / 100)', 'query()'],
  ['class-transformer', '@Type(() => Date)', 'loadAs(Query, {})'],
  ['class-transformer', "@Expose({ name: 'cost' })", 'loadAs(Query, {})'],
  ['class-validator', '@IsOptional()', 'loadAs(Query, {})'],
])("under 2018-09, %s's %s is an error that names the setting", async (library, applied, use) => {
  project.write(
    'misapplied.ts',
    `import { Field, loadAs, ObjectType, Schema } from 'snugql';
     import { Expose, Transform, Type } from 'class-transformer';
     import { IsOptional } from 'class-validator';
     @ObjectType() class Query { @Field() ${applied} price!: number }
     const query = () => Schema.fromSDL('type Query { price: Int }', { types: [Query] });
     try { ${use} } catch (error) { console.log(JSON.stringify(String(error))) }`,
  );
  const compiled = await underProposal.swc(join(project.root, 'misapplied.ts'), '2018-09');
  project.write('misapplied.js', compiled);

  expect(await printedBy(project, 'misapplied.js')).toBe(
    `UsageError: ${library}'s decorators need "experimentalDecorators" in tsconfig.json.`,
  );
});
