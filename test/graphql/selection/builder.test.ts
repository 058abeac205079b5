import { execute, NoValueForField, Schema, select, SelectionError } from 'snugql';
import { DateTime, FORGE, forgeResolvers, HELLO, Repo, URI } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo] });
const run = build => execute<any>(schema.query(build), { url: server.url });

test('a builder is immutable, and not thenable', async () => {
  let kept;
  schema.query(_ => (kept = _.big));
  expect(schema.query(() => kept.echo).document).toBe('query { big echo }');
  expect(schema.query(() => kept).document).toBe('query { big }');
  expect((await Promise.resolve(kept)) === kept).toBe(true);
});

test('arguments are read when the query is built', () => {
  const json = { list: [1] };
  const query = schema.query(_ => _.echo({ json }));
  json.list.push(2);
  expect(query.variables).toEqual({ json: { list: [1] } });
});

test('String() writes enums bare, and strings escaped', () => {
  const filter = { states: ['OPEN'], since: new Date(0), extra: { 'a-b': 'OPEN' } };
  expect(String(schema.query(_ => _.echo({ filter, string: 'a"\n', id: null })))).toBe(
    'query {\n  echo(filter: {states: [OPEN], since: "1970-01-01T00:00:00.000Z", extra: {"a-b": "OPEN"}}, string: "a\\"\\n", id: null)\n}',
  );
});

test('select() builds and prints with no schema, and is checked when used', async () => {
  const selection = select(_ => _.$as('r').repository(HELLO, _ => _.name.parent(Repo)));
  expect(String(selection)).toContain(
    '{\n  r: repository(owner: "octocat", name: "hello-world") {\n    name\n',
  );
  expect(String(selection)).toContain('stars: stargazerCount');
  expect(await run(selection)).toEqual({ r: { name: 'hello-world', parent: null } });
  expect(() => schema.query(select(_ => _.nope))).toThrow(SelectionError);
});

test('overlapping selections merge, and equal arguments share their variables', async () => {
  const filter = { extra: { a: 1, b: 2 }, states: 'OPEN' };
  const same = { states: ['OPEN'], extra: { b: 2, a: 1 } };
  const result = await run(_ =>
    _.repository(HELLO, _ => _.name)
      .repository({ name: HELLO.name, owner: HELLO.owner }, _ => _.id.name)
      .echo({ filter })
      .echo({ filter: same }),
  );
  expect(result.repository).toEqual({ name: 'hello-world', id: 'R1' });
  expect(Object.keys(server.received[0].variables)).toEqual(['owner', 'name', 'filter']);
});

test('one field under several aliases gets a variable for each', async () => {
  const result = await run(_ =>
    _.$as('a').echo({ int: 1 }).$as('b').echo({ int: 1 }).$as('c').echo({ int: 3 }),
  );
  expect(result).toEqual({ a: { int: 1 }, b: { int: 1 }, c: { int: 3 } });
  expect(server.received[0].variables).toEqual({ int: 1, int2: 1, int3: 3 });
});

test('a fragment is checked when it is made, and can be used anywhere', async () => {
  const card = schema.fragment('Repository', _ => _.name.createdAt);
  const result = await run(_ => _.repository(HELLO, _ => _.id.$use(card)).node({ id: 'R1' }, card));
  const createdAt = new Date('2011-01-26T19:01:12Z');
  expect(result.repository).toEqual({ id: 'R1', name: 'hello-world', createdAt });
  expect(result.node).toEqual({ __typename: 'Repository', name: 'hello-world', createdAt });
  expect(() => schema.fragment('Repository', _ => _.nam)).toThrow(
    '(at Repository). Did you mean "name"?',
  );
});

test.each([true, false])('$include and $skip follow their flag: %s', async flag => {
  const { repository } = await run(_ =>
    _.repository(HELLO, _ => _.id.$include(flag, _ => _.name).$skip(flag, _ => _.url)),
  );
  expect(Object.keys(repository)).toEqual(['id', flag ? 'name' : 'url']);
  expect(repository[flag ? 'url' : 'name']).toBeUndefined();
  expect(() => repository.createdAt).toThrow(NoValueForField);
});

test('a directive goes on the field before it, repeated if the schema allows', () => {
  const query = schema.query(
    _ => _.big.$directive('tag', { name: 'a' }).$directive('tag', { name: 'b' }).echo,
  );
  expect(String(query)).toBe('query {\n  big @tag(name: "a") @tag(name: "b")\n  echo\n}');
});

test("GraphQL's own fields can be selected", async () => {
  expect(await run(_ => _.__typename.__type({ name: 'State' }, _ => _.kind))).toEqual({
    __typename: 'Root',
    __type: { kind: 'ENUM' },
  });
});
