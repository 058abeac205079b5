import { GraphQLError } from 'graphql';
import { EntityManager, Executor, Field, ObjectType, Schema, execute, rawQuery } from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';

const SDL = 'type User { id: ID!, name: String } type Query { user(id: ID!): User, a: Int }';
let refusesNewFields = false;
const gateway = useGraphQLServer(SDL, { Query: { a: () => 1, user: (_, { id }) => ({ id }) } }, [
  {
    onParams({ params }) {
      if (!params.operationName) throw new GraphQLError('Name the operation');
      if (refusesNewFields && params.query!.includes('isOneOf')) throw new GraphQLError('isOneOf?');
    },
  },
]);
const schema = Schema.fromSDL(SDL);

test('fromUrl names every request that it makes', async () => {
  refusesNewFields = true;
  expect((await Schema.fromUrl(gateway.url)).describe('User')).toBe(schema.describe('User'));
  expect(gateway.received.length).toBeGreaterThan(2);
});

test('written documents and named builds pass a gateway that demands a name', async () => {
  for (const query of [
    rawQuery('query Mine { a }'),
    schema.operation('query Mine { a }'),
    schema.query(_ => _.a, { name: 'Mine' }),
  ]) {
    expect(await execute(query, { url: gateway.url })).toEqual({ a: 1 });
  }
});

test('so does an EntityManager', async () => {
  @ObjectType('User', { finder: 'user' })
  class User {
    @Field() id!: string;
  }
  const em = new EntityManager(schema, new Executor({ url: gateway.url }));
  const user = await em.populate(await em.find(User, '1'), _ => _.name);
  expect(user).toEqual({ id: '1', name: null });
});

test.each([
  ['mutation Mine($a: In = { b: "}" }) @live { a }', 'Mine'],
  ['# query Old\n"query Doc" query,Mine{ a }', 'Mine'],
  ['fragment F on Query { a } subscription Mine { ...F }', 'Mine'],
  ['query query { a }', 'query'],
  ['query ($a: Int) @ live { a }', undefined],
  ['{ query { a } }', undefined],
  ['query A { a } mutation B { a }', undefined],
])('rawQuery(%j) sends the name %s', (document, name) => {
  const query = rawQuery(document, {}, { name: undefined });
  expect(JSON.parse(String(query.request.content)).operationName).toBe(name);
});

test('a build with no name stays anonymous', () => {
  expect(schema.query(_ => _.a).request.content).toBe('{"query":"query { a }","variables":{}}');
});
