import { parse } from 'graphql';
import {
  execute,
  FieldConflict,
  InvalidArgumentType,
  InvalidSelection,
  MissingArgument,
  NoSuchArgument,
  NoSuchField,
  Schema,
  SelectionError,
  SelectionRequired,
  SelectionsNotSupported,
  UsageError,
} from 'snugql';
import { DateTime, FORGE, forgeResolvers, HELLO, Repo, thrownBy, URI } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo] });
const run = query => execute<any>(query, { url: server.url });

describe('a written document', () => {
  const text = `
    query Find($at: [[DateTime]], $full: Boolean! = false) {
      echo(times: $at)
      search { ...Dates ... on Issue @include(if: $full) { title } }
    }
    fragment Dates on Repository { born: createdAt stars: stargazerCount }`;

  test.each([
    ['text', text],
    ['a parsed node', parse(text)],
  ])('as %s converts as the builder does', async (_, document) => {
    const { echo, search } = await run(schema.operation(document, { at: new Date(0) }));
    expect(echo).toEqual({ times: [['1970-01-01T00:00:00.000Z']] });
    expect(search[0]).toEqual({ __typename: 'Issue' });
    expect(search[2]).toBeInstanceOf(Repo);
    expect([search[2].born, search[2].popular]).toEqual([new Date('2011-01-26T19:01:12Z'), true]);
  });

  test('with several operations needs a name', async () => {
    const both = 'query A { big } mutation B { touch(at: "2020-01-01") }';
    expect(() => schema.operation(both)).toThrow(
      "must pick one of the document's operations: A, B",
    );
    const operation = schema.operation(both, {}, { name: 'B' });
    expect(operation.kind).toBe('mutation');
    expect(await run(operation)).toEqual({ touch: new Date('2020-01-01') });
  });

  test.each<[string, object, any, unknown[]]>([
    ['{ r: rateLimit { remainin } }', {}, NoSuchField, ['query', 'r', 'remainin']],
    ['{ echo(nope: 1) }', {}, NoSuchArgument, ['query', 'echo', 'nope']],
    ['{ node { id } }', {}, MissingArgument, ['query', 'node']],
    ['{ echo(int: "a") }', {}, InvalidArgumentType, ['query', 'echo', 'int']],
    ['{ big { a } }', {}, SelectionsNotSupported, ['query', 'big']],
    ['{ rateLimit }', {}, SelectionRequired, ['query', 'rateLimit']],
    ['{ a: big a: echo }', {}, FieldConflict, ['query', 'a']],
    ['{ big', {}, InvalidSelection, []],
    ['query ($n: Int!) { echo(int: $n) }', {}, MissingArgument, ['query', 'n']],
    ['query ($n: Int) { echo(int: $n) }', { m: 1 }, NoSuchArgument, ['query', 'm']],
    ['query ($n: Int) { echo(int: $n) }', { n: 'a' }, InvalidArgumentType, ['query', 'n']],
  ])('%s with %j is refused', (document, variables, cause, path) => {
    const error = thrownBy(() => schema.operation(document, variables));
    expect(error).toBeInstanceOf(SelectionError);
    expect(error.cause).toBeInstanceOf(cause);
    expect(error.path).toEqual(path);
  });

  test('has all its mistakes listed by line', () => {
    expect(() => schema.operation('{\n bigg\n ecko }')).toThrow(
      /Line 2, column 2: .*"bigg".*\nLine 3, column 2: .*"ecko"/,
    );
  });
});

describe('a prepared operation', () => {
  const find = schema.prepare('query', (_, $: { since?: Date; limit?: number; name: string }) =>
    _.echo({ filter: { since: $.since, states: 'OPEN' }, json: [$.name] }).repository(
      { ...HELLO, name: $.name },
      _ => _.shortDescriptionHTML({ limit: $.limit }),
    ),
  );

  test('keeps its text, and dumps its variables at any depth', async () => {
    const [full, bare] = [find({ name: 'a', since: new Date(0), limit: 2 }), find({ name: 'b' })];
    expect(full.document).toBe(bare.document);
    expect(String(full)).toContain('shortDescriptionHTML(limit: 2)');
    expect(await run(full)).toEqual({
      echo: {
        filter: { since: '1970-01-01T00:00:00.000Z', states: ['OPEN'], size: 5 },
        json: ['a'],
      },
      repository: { shortDescriptionHTML: 'My' },
    });
    const result = await run(bare);
    expect(result.echo.filter).toEqual({ states: ['OPEN'], size: 5 });
    expect(result.repository.shortDescriptionHTML).toHaveLength(200);
  });

  test('checks its selection once, and its variables on each call', () => {
    expect(() => schema.prepare('query', _ => _.nope)).toThrow(SelectionError);
    expect(() => find({} as never)).toThrow('needs the variable "name": String!');
    expect(() => find({ name: 'a', limt: 1 } as never)).toThrow('Did you mean "limit"?');
    expect(() => find({ name: 1 } as never)).toThrow('Expected a String');
  });

  test('refuses to compute with a variable', () => {
    expect(() => schema.prepare('query', (_, $: any) => _.echo({ string: `${$.a}!` }))).toThrow(
      UsageError,
    );
    expect(() => schema.prepare('query', (_, $: any) => _.echo({ string: $.a.b }))).toThrow(
      '$.a has no value yet',
    );
  });
});
