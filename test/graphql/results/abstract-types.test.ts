import { execute, Field, HttpResponse, InterfaceType, LoadError, ObjectType, Schema } from 'snugql';
import { FORGE, forgeResolvers } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

@InterfaceType()
class Node {
  @Field() id!: string;
  get link() {
    return `/${this.id}`;
  }
}
@InterfaceType('Titled')
class Heading {
  @Field() title!: string;
  #mark = '# ';
  render() {
    return this.#mark + this.title;
  }
}
@ObjectType()
class Issue {
  @Field() number!: number;
}
@ObjectType('Pull')
class Pull extends Node {
  @Field() merged!: boolean;
}

const server = useGraphQLServer(FORGE, forgeResolvers);
const schema = Schema.fromSDL(FORGE, { types: [Node, Issue] });
const run = (build, of = schema) => execute<any>(of.query(build), { url: server.url });

test('a list of classes selects each on its own type, and __typename is added', async () => {
  const { search } = await run(_ => _.search([Issue, Pull]));
  expect(server.received[0].query).toBe(
    'query { search { __typename ... on Issue { number } ... on Pull { id merged } } }',
  );
  expect(search).toEqual([
    { __typename: 'Issue', number: 7 },
    { __typename: 'Pull', id: 'P1', merged: false },
    { __typename: 'Repository' },
  ]);
  expect(search.map(hit => hit.constructor)).toEqual([Issue, Pull, schema.types.Repository]);
});

test('$on takes a name or a class, with or without a build', async () => {
  const { search } = await run(_ =>
    _.search(_ =>
      _.$on('Issue')
        .$on(Pull, _ => _.title)
        .$on('Repository', _ => _.name),
    ),
  );
  expect(search.map(hit => Object.keys(hit).sort())).toEqual([
    ['__typename', 'number'],
    ['__typename', 'title'],
    ['__typename', 'name'],
  ]);
  expect(search[1]).toBeInstanceOf(Pull);
});

test("an object is an instance of its interfaces and unions, and has their classes' methods", async () => {
  const { search } = await run(_ => _.search(_ => _.$on('Node', _ => _.id)));
  expect(search.map(hit => hit.link)).toEqual(['/I1', '/P1', '/R1']);
  const { Titled, Hit } = schema.types;
  const kinds = hit => [Node, Titled, Hit, Issue, Pull].map(cls => hit instanceof cls);
  expect(search.map(kinds)).toEqual([
    [true, true, true, true, false],
    [true, true, true, false, false],
    [true, false, true, false, false],
  ]);
  expect([null, 1, {}].some(value => (value as object) instanceof Node)).toBe(false);
});

test('an interface class is a selection, and its #private state works', async () => {
  const plain = Schema.fromSDL(FORGE);
  const [issue, , repository] = (await run(_ => _.search(Heading), plain)).search;
  expect(issue.render()).toBe('# Crash');
  expect(issue).toBeInstanceOf(Heading);
  expect(issue).toBeInstanceOf(plain.types.Issue);
  expect(repository).not.toBeInstanceOf(Heading);
});

test('a field of a class may list several classes', async () => {
  @ObjectType('Root')
  class Everything {
    @Field(() => [Issue, Pull]) search!: (Issue | Pull)[];
  }
  const result = await run(Everything);
  expect(result).toBeInstanceOf(Everything);
  expect(result.search[1].link).toBe('/P1');
});

test('exclusive types may use one key for different fields and arguments', async () => {
  const { search } = await run(_ =>
    _.search(_ =>
      _.$on('Issue', _ => _.$as('text').title).$on('Repository', _ =>
        _.$as('text').shortDescriptionHTML({ limit: 2 }),
      ),
    ),
  );
  expect([search[0].text, search[2].text]).toEqual(['Crash', 'My']);
});

test('a type that the server added later loads, with the fields that came', () => {
  const query = schema.query(_ =>
    _.node({ id: 1 }, _ => _.id.$on('Titled', _ => _.title).$on(Issue)),
  );
  const load = node => query.load(new HttpResponse(200, JSON.stringify({ data: { node } }))).node;
  const talk = load({ __typename: 'Talk', id: 'T1', title: 'Hi' });
  expect(talk).toEqual({ __typename: 'Talk', id: 'T1', title: 'Hi' });
  expect(talk).toBeInstanceOf(Node);
  expect(schema.deserialize(schema.serialize(talk))).toEqual(talk);
  expect(load({ __typename: 'Gist', id: 'G1' }).link).toBe('/G1');
  expect(() => load({ id: 'G1' })).toThrow(LoadError);
});
