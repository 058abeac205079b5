import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Transform } from 'class-transformer';
import { defineEnum, defineScalar, EnumBase, EnumType, execute, Field, LoadError } from 'snugql';
import { NoValueForField, ObjectType, Scalar, Schema, SchemaError } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { DateTime, FORGE, forgeResolvers, HELLO, Repo, thrownBy, URI } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';
import { loadModule } from './load-module';

const server = useGraphQLServer(FORGE, forgeResolvers);
const text = generateModule(Schema.fromSDL(FORGE).registry);
const api = loadModule(text);
const run = (types, build) =>
  execute<any>(api.createSchema({ types, url: server.url }).query(build));
const repository = async (types, build) =>
  (await run(types, _ => _.repository(HELLO, build))).repository;

test('results are instances of the generated classes, which guard unselected fields', async () => {
  const { search } = await run([], _ => _.search(_ => _.$on(api.Node, _ => _.id)));
  const kinds = hit => [api.Issue, api.Titled, api.Node, api.Hit].map(cls => hit instanceof cls);
  expect(search.map(kinds)).toEqual([
    [true, true, true, true],
    [false, true, true, true],
    [false, false, true, true],
  ]);
  expect(search[0].constructor).toBe(api.Issue);
  expect(() => search[0].title).toThrow(NoValueForField);
  expect([null, {}].some(value => (value as object) instanceof api.Node)).toBe(false);
});

test('subclasses of objects, interfaces and unions add their methods, also under $on', async () => {
  class Ticket extends api.Issue {
    label = () => `#${this.number}`;
  }
  class Linked extends api.Node {
    link() {
      return `/${this.id}`;
    }
  }
  class Found extends api.Hit {
    kind() {
      return this.__typename;
    }
  }
  const types = [Ticket, Linked, Found];
  const result = await run(types, _ => _.search(_ => _.$on(api.Issue, _ => _.id.number)));
  const [issue, pull] = result.search;
  expect([issue.label(), issue.link(), pull.kind()]).toEqual(['#7', '/I1', 'Pull']);
  expect([pull instanceof api.Pull, pull instanceof Linked, pull instanceof Ticket]).toEqual([
    true,
    true,
    false,
  ]);

  const revived = api
    .createSchema({ types })
    .deserialize(api.createSchema({ types }).serialize(result));
  expect(revived.search[0].label()).toBe('#7');
});

test('a class of your own replaces the generated one, and still counts as it', async () => {
  const repo = await repository([DateTime, URI, Repo], Repo);
  expect([repo.popular, repo.url instanceof URI, repo instanceof api.Repository]).toEqual([
    true,
    true,
    true,
  ]);
  expect(api.createSchema({ types: [URI, Repo] }).types.Repository).toBe(Repo);
  expect(api.createSchema().types.Repository).toBe(api.Repository);
});

test('the other options are passed on', () => {
  const schema = api.createSchema({ maxDepth: 2 });
  expect(() => schema.query(_ => _.repository(HELLO, _ => _.parent(_ => _.id)))).toThrow(/2/);
});

test('DateTime is a Date unless a class says otherwise', async () => {
  const createdAt = async types => (await repository(types, _ => _.createdAt)).createdAt;
  expect(await createdAt([])).toEqual(new Date('2011-01-26T19:01:12Z'));
  expect(await createdAt([defineScalar('DateTime', { load: Date.parse })])).toBe(1296068472000);
});

test('defineEnum converts in both directions', async () => {
  const IsOpen = defineEnum('State', {
    load: s => s === 'OPEN',
    dump: open => (open ? 'OPEN' : 'CLOSED'),
  });
  const { issues } = await repository([IsOpen], _ => _.issues({ states: false }, _ => _.state));
  expect(issues).toEqual([{ state: true }]);
  expect(server.received[0].variables.states).toEqual(['CLOSED']);
});

describe('a class that would make a generated type false', () => {
  @Scalar({ name: 'DateTime', load: Date.parse })
  class Millis {}
  @Scalar({ name: 'URI', load: (href: string) => href })
  class Href {
    static readonly typeName = 'URI';
  }
  @Scalar({ name: 'Big', load: (href: string) => new Link(href) })
  class Link extends URL {}

  test.each([
    [Millis, 'createdAt', 'DateTime loads as Date'],
    [Href, 'url', 'URI loads as Href'],
    [Link, 'url', 'URI loads as Link'],
  ])('fails the load: %p', async (cls, field, message) => {
    const error = await repository([cls], _ => _[field]).catch(thrown => thrown);
    expect(error).toBeInstanceOf(LoadError);
    expect(error.message).toContain(message);
  });

  @EnumType({ name: 'State', load: state => state === 'OPEN' })
  class IsOpen {}
  @Scalar({ name: 'ID', load: Number })
  class NumericId {}
  @Scalar({ name: 'Big' })
  class Misnamed {
    static readonly typeName = 'URI';
  }
  @Scalar({ name: 'Big' })
  class LikeABase {
    static load = String;
    static dump = String;
  }
  @EnumBase()
  class OneWay {
    static load = Symbol.for;
  }
  @ObjectType('Language')
  class Measured {
    @Field() @Transform(({ value }) => value.length) name!: number;
  }

  test.each([
    [IsOpen, 'Make it with defineEnum'],
    [NumericId, 'Make it with defineScalar'],
    [defineScalar('Int', { load: BigInt }), 'whose type is fixed'],
    [Misnamed, 'but its decorator says "Big"'],
    [LikeABase, 'take it for an @EnumBase'],
    [OneWay, 'needs both a static load and a static dump'],
    [Measured, 'Put the @Transform on a property of another name'],
  ])('is refused: %p', (cls, message) => {
    const error = thrownBy(() => api.createSchema({ types: [cls] }));
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.message).toContain(message);
  });
});

test('a module of format 1 runs', async () => {
  const old = loadModule(readFileSync(join(__dirname, '../../stored/module-1.txt'), 'utf8'));
  const query = old
    .createSchema()
    .query(_ => _.node({ id: 'I1' }, _ => _.$on('Issue', _ => _.state)));
  const { node } = await execute<any>(query, { url: server.url });
  expect(node).toBeInstanceOf(old.Issue);
  expect(node.state).toBe(old.State.OPEN);
});

test('a module of a later format asks for an upgrade', () => {
  expect(() => loadModule(text.replace('format: 1,', 'format: 99,'))).toThrow(
    /format 99.*Upgrade snugql/,
  );
});
