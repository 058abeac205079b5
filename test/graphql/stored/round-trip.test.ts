import { deepStrictEqual, notDeepStrictEqual } from 'node:assert';
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import {
  EntityManager,
  Executor,
  Field,
  HttpResponse,
  NoValueForField,
  ObjectType,
  Schema,
} from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';

const SDL = `scalar DateTime
  interface Node { id: ID! }
  type Repo implements Node {
    id: ID!, name: String!, about: String, stargazers: Int!, score: Float, at: DateTime, parent: Repo
  }
  type Query { repo: Repo, nodes: [Node] }`;

@ObjectType()
class Repo {
  @Field() name: string = 'unnamed';
  @Field() @Transform(({ value }) => value ?? undefined) about?: string;
  @Field({ name: 'stargazers' }) stars!: number;
  notes = ['new'];
}

const DATA = {
  id: '1',
  name: 'a',
  about: null,
  stargazers: 2,
  score: 0.5,
  at: '2020-01-02T03:04:05Z',
};
const server = useGraphQLServer(SDL, { Query: { repo: () => DATA } });
const reply = (data: object) => new HttpResponse(200, JSON.stringify({ data }));

describe.each(['throw', 'undefined'] as const)("with unselected: '%s'", unselected => {
  const schema = Schema.fromSDL(SDL, { types: [Repo], scalars: 'common', unselected });
  const load = (build, repo: object = DATA) =>
    schema.query(_ => _.repo(build)).load(reply({ repo })) as any;
  function revived(result: unknown) {
    const back = schema.deserialize(schema.serialize(result));
    deepStrictEqual(back, result);
    return back;
  }

  test('any selection comes back strictly equal, with any fields left out or aliased', () => {
    const field = fc.tuple(
      fc.constantFrom(...Object.keys(DATA)),
      fc.constantFrom('plain', 'skipped', 'aliased'),
    );
    const selections = fc.uniqueArray(field, { minLength: 1, selector: ([name]) => name });
    fc.assert(
      fc.property(selections, fields => {
        const text = fields.map(([name, how]) =>
          how === 'aliased' ? `my_${name}: ${name}` : `${name} @skip(if: ${how === 'skipped'})`,
        );
        const sent = fields.flatMap(([name, how]) =>
          how === 'skipped' ? [] : [[how === 'aliased' ? `my_${name}` : name, DATA[name]]],
        );
        const query = schema.operation(`{ repo { ${text} } }`);
        revived(revived(query.load(reply({ repo: Object.fromEntries(sent) }))));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test('a field that was left out still reads as undefined', () => {
    const query = schema.operation('{ repo { id score @skip(if: true) } }');
    const { repo } = revived(query.load(reply({ repo: { id: '1' } })));
    expect(repo.score).toBeUndefined();
    if (unselected === 'throw') expect(() => repo.at).toThrow(NoValueForField);
  });

  test('so do classes, nested objects, interfaces and types that the server added', () => {
    revived(load(Repo, { ...DATA, stars: 2 }));
    revived(load(_ => _.id.parent(_ => _.at), { ...DATA, parent: DATA }));
    const nodes = [{ __typename: 'Repo', id: '1' }, { __typename: 'New', id: '2' }, null];
    revived(schema.query(_ => _.nodes(_ => _.id)).load(reply({ nodes })));
  });

  test('so does an object that gained fields, by assignment or from an EntityManager', async () => {
    const assigned = load(_ => _.id);
    assigned.repo.score = 1;
    expect(revived(assigned).repo.score).toBe(1);

    const em = new EntityManager(schema, new Executor({ url: server.url }));
    const { repo } = await em.execute<any>(schema.query(_ => _.repo(_ => _.id.name)));
    await em.execute(schema.query(_ => _.repo(_ => _.id.$as('rank').score)));
    expect(revived(repo).rank).toBe(0.5);
  });

  test('so do lists and records that hold undefined, and a negative zero', () => {
    revived({ pages: [load(_ => _.id)], pageParams: [undefined], next: undefined });
    const zero = new HttpResponse(200, '{"data":{"repo":{"score":-0.0}}}');
    revived(schema.query(_ => _.repo(_ => _.score)).load(zero));
  });

  test('the order of a selection makes no difference, and a value does', () => {
    deepStrictEqual(
      load(_ => _.id.score),
      load(_ => _.score.id),
    );
    notDeepStrictEqual(
      load(_ => _.id),
      load(_ => _.id, { id: '2' }),
    );
  });
});
