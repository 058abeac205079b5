import { deepStrictEqual } from 'node:assert';
import {
  Field,
  HttpResponse,
  InterfaceType,
  NoValueForField,
  ObjectType,
  Schema,
  type SchemaOptions,
  UsageError,
} from 'snugql';
import { guardFor } from '../../../src/graphql/results/guard-class';
import { instanceMaker } from '../../../src/graphql/results/instance-maker';
import { holds, setShape, shapeOf } from '../../../src/graphql/values/shape';

const SDL = `interface Named { name: String! }
  type Repo implements Named { name: String!, about: String, stargazers: Int!, color: String }
  input RepoInput { name: String }
  type Query { repo(like: RepoInput): Repo }`;

@ObjectType()
class Repo {
  @Field() name!: string;
  @Field() about?: string = undefined;
  @Field({ name: 'stargazers' }) stars!: number;

  get popular() {
    return this.stars > 10;
  }
}

const schemaWith = (options: SchemaOptions) => Schema.fromSDL(SDL, { types: [Repo], ...options });
const load = (schema: Schema, build, repo: object) =>
  schema.query(_ => _.repo(build)).load(new HttpResponse(200, JSON.stringify({ data: { repo } })))
    .repo as any;

test('`in` is false for an unselected field, whose read throws and names the option', () => {
  const repo = load(schemaWith({}), _ => _.name, { name: 'a' });
  const keys = ['name', 'about', 'stars', 'color', 'popular', 'toString'];
  expect(keys.filter(key => key in repo)).toEqual(['name', 'popular', 'toString']);
  expect(() => repo.about).toThrow(NoValueForField);
  expect(() => repo.color).toThrow("unselected: 'undefined'");
  repo.color = 'red';
  expect(['color' in repo, repo.color]).toEqual([true, 'red']);
});

test('any other value of the option is refused', () => {
  expect(() => schemaWith({ unselected: 'null' as never })).toThrow(UsageError);
});

describe("with unselected: 'undefined'", () => {
  const schema = schemaWith({ unselected: 'undefined' });

  test('a result equals an instance that was made by hand', () => {
    const repo = load(schema, _ => _.name, { name: 'a' });
    deepStrictEqual(repo, Object.assign(new Repo(), { name: 'a' }));
    expect([repo.about, repo.stars, repo.color]).toEqual([undefined, undefined, undefined]);
    const whole = { name: 'a', about: 'b', stars: 1 };
    deepStrictEqual(load(schema, Repo, whole), Object.assign(new Repo(), whole));
  });

  test('a schema that shares the class still throws', () => {
    load(schema, _ => _.name, { name: 'a' });
    expect(() => load(schemaWith({}), _ => _.name, { name: 'a' }).about).toThrow(NoValueForField);
  });

  test("an initialiser does not pass for an unselected field's data", () => {
    @ObjectType('Repo')
    class Grey {
      @Field() color = 'grey';
    }
    const grey = schemaWith({ unselected: 'undefined', types: [Grey] });
    expect(load(grey, _ => _.name, { name: 'a' }).color).toBeUndefined();
  });

  test("a result counts as its interfaces' made classes, and one made by hand does not", () => {
    expect(load(schema, _ => _.name, { name: 'a' })).toBeInstanceOf(schema.types.Named);
    expect(new Repo()).not.toBeInstanceOf(schema.types.Named);
  });

  test('a result goes back as an input without its empty properties', () => {
    const like = load(schema, _ => _.name, { name: 'a' });
    expect(String(schema.query(_ => _.repo({ like }, _ => _.name)))).toContain('{name: "a"}');
  });

  test('where the class does not suffice, a result still has all that it would have had', () => {
    @InterfaceType()
    class Named {
      @Field() name!: string;
      shout() {
        return this.name.toUpperCase();
      }
    }
    const mixed = schemaWith({ unselected: 'undefined', types: [Repo, Named] });
    const results = [
      load(mixed, _ => _.name, { name: 'a' }),
      load(schema, _ => _.stargazers, { stargazers: 11 }),
      load(schema, _ => _.$as('popular').name, { popular: 'b' }),
    ];
    expect([results[0].shout(), results[1].popular, results[2].popular]).toEqual(['A', true, 'b']);
    for (const repo of results) {
      expect([repo.constructor, repo.color, 'color' in repo]).toEqual([Repo, undefined, false]);
    }
  });
});

test.each(['throw', 'undefined'] as const)(
  "a guard can be asked for '%s' whatever the schema says, and shapes outlast freezing",
  unselected => {
    const schema = schemaWith({ unselected: unselected === 'throw' ? 'undefined' : 'throw' });
    const shape = shapeOf(load(schema, _ => _.name, { name: 'a' }))!;
    const guard = guardFor(shape.registry, shape.type, shape.classes, unselected);
    const make = instanceMaker(guard, shape, new Set(['name']));
    const [repo, other] = [Object.assign(make(), { name: 'a' }), make()];
    const wider = { ...shape, fields: new Map(shape.fields) };
    setShape(repo, wider);
    Object.freeze(repo);

    expect(shapeOf(repo)).toBe(wider);
    expect(shapeOf(Object.freeze(other))).toBe(shape);
    expect([holds(repo, 'name'), holds(repo, 'about')]).toEqual([true, false]);
    expect(Object.getPrototypeOf(repo) === Repo.prototype).toBe(unselected === 'undefined');
  },
);
