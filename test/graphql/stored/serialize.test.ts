import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Transform } from 'class-transformer';
import {
  execute,
  Field,
  LoadError,
  NoValueForField,
  ObjectType,
  Scalar,
  Schema,
  UsageError,
} from 'snugql';
import { DateTime, FORGE, forgeResolvers, HELLO, Language, Repo, URI } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const fresh = (sdl = FORGE) => Schema.fromSDL(sdl, { types: [DateTime, URI, Repo] });
const schema = fresh();
const run = query => execute<any>(query, { url: server.url });
const everything = _ =>
  _.$as('hello')
    .repository(HELLO, Repo)
    .search(_ => _.$on('Issue', _ => _.state).$on('Repository', _ => _.pushes));

test('a result comes back with its classes, scalars and unselected fields', async () => {
  const result = await run(schema.query(everything));
  const text = schema.serialize(result);
  expect(JSON.parse(text)).toMatchObject({ format: 'snugql-result', version: 1 });
  const other = fresh();
  const revived = other.deserialize(text);
  expect(revived).toEqual(result);
  expect(revived.hello.popular).toBe(true);
  expect(revived.hello.url).toBeInstanceOf(URI);
  expect(revived.hello.primaryLanguage).toBeInstanceOf(Language);
  expect(revived.search[0]).toBeInstanceOf(other.types.Issue);
  expect(() => revived.search[0].title).toThrow(NoValueForField);
  expect(other.serialize(revived)).toBe(text);
});

test('a result comes back in another process', async () => {
  const input = schema.serialize(await run(schema.query(everything)));
  const args = ['--import', 'tsx', join(__dirname, 'revive.ts')];
  const env = { ...process.env, TSX_TSCONFIG_PATH: join(__dirname, '../../tsconfig.json') };
  expect(execFileSync(process.execPath, args, { input, env, encoding: 'utf8' })).toBe(
    'true 2011 example.com\n',
  );
});

test('lists, records, changes, shared objects and cycles are kept', async () => {
  const { hello } = await run(schema.query(everything));
  Object.assign(hello, { parent: hello, stars: 2 });
  const revived = schema.deserialize(
    schema.serialize({ all: [hello, hello], count: 2, none: null }),
  );
  expect(revived).toMatchObject({ count: 2, none: null });
  expect(revived.all[0].parent === revived.all[1]).toBe(true);
  expect(revived.all[0].stars).toBe(2);
  expect(schema.deserialize(schema.serialize(Object.create(null)))).toEqual({});
  expect(() => schema.serialize([hello.createdAt])).toThrow('Cannot serialize [0]: it is a Date');
});

test('a scalar with no dump and a @Transform are stored as they came, and not applied twice', async () => {
  @Scalar({ name: 'DateTime', load: (s: string) => s.slice(0, 4) })
  class Year {}
  @ObjectType('Repository')
  class Odd {
    @Field() createdAt!: string;
    @Field() @Transform(({ value }) => `${value}!`) name!: string;
    @Field(() => Language)
    @Transform(({ value }) => value.map(l => l.name).join())
    languages!: string;
  }
  const odd = Schema.fromSDL(FORGE, { types: [Year, Odd] });
  const { repository } = await run(odd.query(_ => _.repository(HELLO, Odd)));
  const revived = odd.deserialize(odd.serialize(odd.deserialize(odd.serialize(repository))));
  expect(revived).toEqual({ createdAt: '2011', name: 'hello-world!', languages: 'C,Perl' });
  repository.createdAt = '1999';
  expect(() => odd.serialize(repository)).toThrow(UsageError);
});

test('a class that the schema has not met is asked for', async () => {
  @ObjectType('Repository')
  class Brief {
    @Field() id!: string;
  }
  const text = schema.serialize(await run(schema.query(_ => _.repository(HELLO, Brief))));
  expect(schema.deserialize(text).repository).toBeInstanceOf(Brief);
  expect(() => fresh().deserialize(text)).toThrow('stored as a Brief. Pass that class');
  expect(fresh().deserialize(text, { classes: [Brief] }).repository).toBeInstanceOf(Brief);
});

test('text that is damaged, newer or out of date is a LoadError that says so', async () => {
  const text = schema.serialize(await run(schema.query(everything)));
  const changed = change => JSON.stringify({ ...JSON.parse(text), ...change });
  for (const [read, message] of [
    [() => schema.deserialize(text.slice(0, -9)), 'cut off'],
    [() => schema.deserialize('{"data":{}}'), 'not written by schema.serialize'],
    [() => schema.deserialize(changed({ version: 2 })), 'has version 2'],
    [() => schema.deserialize(changed({ shapes: [] })), 'damaged'],
    [() => schema.deserialize(changed({ objects: [] })), 'damaged'],
    [
      () => fresh(FORGE.replace('pushes:', 'pulls:')).deserialize(text),
      'no longer has its field "pushes"',
    ],
  ] as const) {
    expect(read).toThrow(LoadError);
    expect(read).toThrow(message);
  }
});
