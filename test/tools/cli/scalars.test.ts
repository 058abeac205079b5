import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HttpResponse, Scalar } from 'snugql';
import { run } from '../../../src/tools/cli/run';
import { Consumer, STRICTEST, checked } from '../../types/consumer';
import { loadModule } from '../codegen/load-module';

const SDL = `scalar uuid scalar Time scalar Date scalar bigint scalar numeric scalar jsonb scalar DateTime
  scalar Moment @specifiedBy(url: "https://scalars.graphql.org/andimarek/date-time")
  type Row { id: uuid! at: Time! day: Date n: bigint! sum: numeric! meta: jsonb seen: Moment! made: DateTime! }
  type Query { byId(id: uuid!, since: Time): Row! }`;
const REPLY = `{"data":{"byId":{"at":"2024-05-06T07:08:09Z","n":9007199254740993,"sum":1.10,"seen":"2024-05-06T07:08:09Z"}}}`;

const project = new Consumer();
beforeAll(() => project.write('api.graphql', SDL));
afterAll(() => project.remove());

async function generate(...flags: string[]) {
  let log = '';
  const output = { write: (text: string) => !!(log += text) };
  const file = join(project.root, 'api.ts');
  const args = ['generate', join(project.root, 'api.graphql'), '-o', file, ...flags];
  const code = await run(args, { stdout: output, stderr: output });
  return { code, log, text: code ? '' : readFileSync(file, 'utf8') };
}

function row(module: string, options?: object) {
  return loadModule(module)
    .createSchema(options)
    .query(_ => _.byId({ id: 'a' }, _ => _.at.n.sum.seen))
    .load(new HttpResponse(200, REPLY)).byId;
}

const at = new Date('2024-05-06T07:08:09Z');
const ROW = { at, n: 9007199254740993n, sum: '1.10', seen: at };
const FLAGS = ['--scalars', 'common', '--scalar', 'Time=DateTime'];

test('the module converts as the flags say, and the command lists what is left unknown', async () => {
  const { log, text } = await generate(...FLAGS);

  expect(log).toContain('Scalars left unknown: Date\n');
  expect({ ...row(text) }).toEqual(ROW);
});

test('without the flags the module has format 1, and converts only DateTime', async () => {
  const { log, text } = await generate();

  expect(log).toMatch(
    /unknown: Date, Moment, Time, bigint, jsonb, numeric, uuid\n.*--scalars common/,
  );
  expect(text).toContain('format: 1,');
  expect(row(text).sum).toBe(1.1);
});

test('a module of format 2 runs', () => {
  expect({ ...row(readFileSync(join(__dirname, '../../stored/module-2.txt'), 'utf8')) }).toEqual(
    ROW,
  );
});

test('a class that the types cannot see must load what they say', async () => {
  @Scalar({ name: 'numeric', load: Number })
  class Rounded {}
  const { text } = await generate(...FLAGS);

  expect(() => row(text, { types: [Rounded] })).toThrow('numeric loads as String');
});

test('the types are those of the kinds', async () => {
  project.declare();
  project.write('api.ts', checked((await generate(...FLAGS)).text));
  project.write(
    'main.ts',
    `import { defineScalar, execute, type ExactJSONValue } from 'snugql';
    import { createSchema } from './api';
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    const schema = createSchema();
    const { byId: r } = await execute(
      schema.query(_ => _.byId({ id: 'a', since: '2024-05-06T07:08:09Z' }, _ => _.id.at.day.n.sum.meta.seen.made)),
    );
    export const all = [r.id, r.at, r.day, r.n, r.sum, r.meta, r.seen, r.made] as const;
    true satisfies Same<typeof all, readonly [string, Date, unknown, bigint, string, ExactJSONValue, Date, Date]>;
    // @ts-expect-error
    schema.query(_ => _.byId({ id: { oops: 1 } }, _ => _.id));
    const own = createSchema({ types: [defineScalar('numeric', { load: (n: number) => n })] });
    export const sum: number = (await execute(own.query(_ => _.byId({ id: 'a' }, _ => _.sum)))).byId.sum;`,
  );

  expect(project.compile(['main.ts'], STRICTEST)).toBe('');
}, 120_000);

test.each([
  [['--scalar', 'Tme=DateTime'], 'no custom scalar "Tme". Did you mean "Time"?'],
  [['--scalar', 'Time=Instant'], 'The kinds are DateTime,'],
  [['--scalar', 'Time'], 'takes Name=Kind'],
  [['--scalars', 'all'], 'common'],
])('%j is a usage error', async (flags, message) => {
  expect(await generate(...flags)).toMatchObject({
    code: 2,
    log: expect.stringContaining(message),
  });
});
