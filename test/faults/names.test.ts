import { inspect } from 'node:util';
import { MinLength } from 'class-validator';
import { buildSchema, graphqlSync } from 'graphql';
import {
  defineScalar,
  execute,
  Field,
  GET,
  HttpResponse,
  InputType,
  LoadError,
  ObjectType,
  path,
  rawQuery,
  Schema,
  SelectionError,
  UsageError,
  validateResult,
  ValidationFailed,
} from 'snugql';
import { thrownBy } from '../support/forge';
import { responseTo, useServers } from '../support/http-server';

const serve = useServers();
const replyWith = (data: string) => new HttpResponse(200, `{"data":${data}}`);
const NAMES = 'constructor toString name length then toJSON valueOf hasOwnProperty prototype';

describe.each(NAMES.split(' '))('the name %s', name => {
  const sdl = `enum Kind { ${name} other } input In { ${name}: Kind, other: Int }
    type Query { ${name}(${name}: In): Kind, plain: String }`;
  const schema = Schema.fromSDL(sdl);
  const args = { [name]: { [name]: name } };
  const rootValue = {
    [name]: given => (Object.hasOwn(given, name) ? given[name][name] : 'other'),
    plain: name,
  };

  async function run(query) {
    const { url } = await serve(({ body }, res) => {
      const { query: source, variables: variableValues } = JSON.parse(String(body));
      const reply = graphqlSync({ schema: buildSchema(sdl), source, variableValues, rootValue });
      res.end(JSON.stringify(reply));
    });
    return execute<any>(query, { url });
  }

  @ObjectType('Query')
  class Root {}
  Field({ args })(Root.prototype, name);
  @InputType('In')
  class In {}
  Field()(In.prototype, name);

  const text = `query ($${name}: In) { ${name}(${name}: $${name}) }`;
  test.each<[string, () => unknown]>([
    [
      'the builder',
      () => schema.query(_ => (name === 'then' ? _.$field(name, args) : _[name](args))),
    ],
    ['an alias', () => schema.query(_ => _.$as(name).plain)],
    ['a class', () => schema.query(Root)],
    [
      'an input class',
      () => schema.query(_ => _.$field(name, { [name]: Object.assign(new In(), args[name]) })),
    ],
    ['a document', () => schema.operation(text, args)],
    [
      'a prepared operation',
      () => schema.prepare('query', (_, $: any) => _.$field(name, { [name]: $[name] }))(args),
    ],
  ])('works through %s, and in whatever reads the result', async (_, make) => {
    const result = await run(make());
    const json = JSON.stringify({ [name]: name });
    expect(JSON.stringify(result)).toBe(json);
    expect(inspect(result)).toMatch(new RegExp(`^\\w+ { ${name}: '${name}' }$`));
    expect(JSON.stringify(validateResult(result))).toBe(json);
    expect(JSON.stringify(schema.deserialize(schema.serialize(result)))).toBe(json);
  });

  test('works in rawQuery', async () => {
    expect(Object.entries(await run(rawQuery(text, args)))).toEqual([[name, name]]);
  });

  test('is printed in place', () => {
    expect(String(schema.query(_ => _.$field(name, args)))).toBe(
      `query {\n  ${name}(${name}: {${name}: ${name}})\n}`,
    );
  });

  test('is not inherited by an input or a reply that lacks it', () => {
    for (const input of [{}, new In()]) {
      expect(JSON.stringify(schema.operation(text, { [name]: input }).variables)).toBe(
        `{"${name}":{}}`,
      );
    }
    expect(() => schema.query(_ => _.$field(name)).load(replyWith('{}'))).toThrow('lacks it');
  });
});

describe('a __proto__ key', () => {
  const schema = Schema.fromSDL(
    'scalar JSON input In { a: Int } type Query { json(json: JSON, in: In): JSON, self: Query }',
  );
  const text = '{"__proto__":{"polluted":true}}';
  afterEach(() => expect({}).not.toHaveProperty('polluted'));

  test('in a reply is data inside a JSON scalar, and passed over elsewhere', () => {
    const result = schema
      .query(_ => _.json)
      .load(replyWith(`{"json":${text},"__proto__":{"polluted":true}}`));
    for (const value of [result, schema.deserialize(schema.serialize(result))]) {
      expect(JSON.stringify(value)).toBe(`{"json":${text}}`);
      expect([value.polluted, value.json.polluted]).toEqual([undefined, undefined]);
    }
  });

  test('as an alias is an own property', () => {
    const query = schema.query(_ => _.$as('__proto__').json);
    const result = query.load(replyWith(text));
    for (const value of [result, schema.deserialize(schema.serialize(result))]) {
      expect([JSON.stringify(value), value.polluted]).toEqual([text, undefined]);
      expect(value).toBeInstanceOf(schema.types.Query);
    }
  });

  test('in an input is sent inside a JSON scalar, and refused elsewhere', () => {
    const hostile = JSON.parse(text);
    expect(schema.query(_ => _.json({ json: hostile })).request.content).toContain(text);
    expect(rawQuery('{ json }', hostile).request.content).toContain(text);
    expect(() => schema.query(_ => _.json({ in: hostile }))).toThrow('no field "__proto__"');
    expect(() => schema.query(_ => _.json(hostile))).toThrow('no argument "__proto__"');
  });
});

test('a field called then that loads as a function is refused, unless it has an alias', async () => {
  const types = [defineScalar('Step', { load: (text: string) => () => text })];
  const schema = Schema.fromSDL('scalar Step type Query { then: Step }', { types });
  const { url } = await serve((_, res) => res.end('{"data":{"then":"a","next":"b"}}'));
  const [bare, aliased] = [_ => _.$field('then'), _ => _.$as('next').$field('then')];
  await expect(execute(schema.query(bare), { url })).rejects.toThrow(LoadError);
  expect((await execute<any>(schema.query(aliased), { url })).next()).toBe('b');
});

test('a field called constructor does not hide the rules of its class', () => {
  @ObjectType()
  class Query {
    @Field() @MinLength(3) title!: string;
  }
  const schema = Schema.fromSDL('type Query { title: String, constructor: String }', {
    types: [Query],
  });
  const query = schema.query(_ => _.title.$field('constructor'));
  const result = query.load(replyWith('{"title":"a","constructor":null}'));
  expect(() => validateResult(result)).toThrow(ValidationFailed);
});

test('jest prints a result, and shows how it differs, without reading unselected fields', () => {
  const schema = Schema.fromSDL('type Query { name: String, tagName: String, nodeName: String }');
  const release = schema.query(_ => _.name).load(replyWith('{"name":"v1"}'));
  expect(release).toMatchInlineSnapshot(`
    Query {
      "name": "v1",
    }
  `);
  expect(thrownBy(() => expect(release).toEqual({ name: 'v2' })).message).toContain('"v1"');
  expect(thrownBy(() => expect({ release }).toStrictEqual({})).message).toContain('"v1"');
  expect(thrownBy(() => expect(release).toBeNull()).message).toContain('"v1"');
  expect(() => release.tagName).toThrow('was not selected');
});

test.each(['', 'a b', 'a-b', '1a', 'é', 'a\n', 'a{b}', '$a'])(
  '%j is refused as a field, alias, argument, directive, type or operation name',
  name => {
    const schema = Schema.fromSDL('type Query { a(b: Int): Int }');
    for (const build of [
      _ => _.$field(name),
      _ => _.$as(name).a,
      _ => _.a({ [name]: 1 }),
      _ => _.a.$directive(name),
      _ => _.$on(name, _ => _.a),
    ]) {
      expect(() => schema.query(build)).toThrow(SelectionError);
    }
    expect(() => schema.query(_ => _.a, { name })).toThrow(SelectionError);
  },
);

test.each(['a\r\nb: c', 'a\n', 'a\0'])('the header text %j is never sent', async text => {
  const { url, received } = await serve();
  for (const options of [
    { headers: { a: text } },
    { headers: { [text]: 'a' } },
    { auth: request => request.withHeaders({ a: ['b', text] }) },
  ]) {
    await expect(execute(responseTo(GET(url)), options)).rejects.toThrow(UsageError);
  }
  expect(received).toEqual([]);
});

test.each(['../b', 'a?b#c', '%2e%2e', '\\..\\', '...', '.\t.', 'é 😀'])(
  'the path value %j arrives as one segment',
  async value => {
    const { url, received } = await serve();
    await execute(responseTo(GET(path`/a/${value}/z`)), { url });
    expect(received[0].url.split('/').map(decodeURIComponent)).toEqual(['', 'a', value, 'z']);
  },
);
