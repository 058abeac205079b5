import { readFileSync } from 'node:fs';
import { buildClientSchema, buildSchema, introspectionFromSchema } from 'graphql';
import { Schema, SchemaError, SelectionError, graphqlSupport } from 'snugql';
import { useFolder } from '../../support/temporary-folder';

const folder = useFolder();

const named = (name: string, kind = 'SCALAR') => ({ kind, name });
const required = (ofType: unknown) => ({ kind: 'NON_NULL', ofType });
const STRING = named('String');

/** The least that a server could say: no built-in scalars, no directives, no optional key. */
function bare(fields: unknown[], types: unknown[] = [], rest = {}) {
  const query = { kind: 'OBJECT', name: 'Query', fields: [{ name: 'a', type: STRING }, ...fields] };
  return { queryType: { name: 'Query' }, types: [query, ...types], ...rest };
}

const withArgument = (argument: object, types: unknown[] = []) =>
  bare([{ name: 'b', type: STRING, args: [{ name: 'x', ...argument }] }], types);

describe.each(['graphql', 'graphql-17'])('with %s', name => {
  const options = { graphql: graphqlSupport(require(name)) };

  /** Saves in both formats, checks that each copy takes `document`, and gives the SDL. */
  async function roundTrip(schema: Schema, document: string) {
    const expected = schema.operation(document).document;
    for (const file of [folder.path('a.json'), folder.path('a.graphql')]) {
      await schema.toPath(file);
      const copy = await Schema.fromPath(file, options);
      expect(copy.operation(document).document).toBe(expected);
      expect(() => copy.operation('{ nothing }')).toThrow(SelectionError);
    }
    return readFileSync(folder.path('a.graphql'), 'utf8');
  }

  test.each<[string, unknown, string, string]>([
    ['no directives and no scalars', bare([]), '{ a @skip(if: false) }', 'a: String'],
    [
      'enums with no values',
      bare(
        [{ name: 'b', type: named('E', 'ENUM') }],
        [named('E', 'ENUM'), { ...named('F', 'ENUM'), enumValues: [] }],
      ),
      '{ b }',
      'enum E\n\nenum F',
    ],
    [
      'types with no members',
      bare([], [named('O', 'OBJECT'), named('U', 'UNION'), named('I', 'INPUT_OBJECT')]),
      '{ a }',
      'type O\n\nunion U\n\ninput I',
    ],
    ['no "defaultValue" key', withArgument({ type: STRING }), '{ b }', 'b(x: String): String'],
    [
      'a default that is not text',
      withArgument({ type: required(named('Boolean')), defaultValue: false }),
      '{ b }',
      'x: Boolean! = false',
    ],
    [
      'a default with no quotes',
      withArgument({ type: required(STRING), defaultValue: 'two words' }),
      '{ b }',
      'x: String! = "two words"',
    ],
    [
      'a default in JSON',
      withArgument({ type: required(named('JSON')), defaultValue: '{"k":[1]}' }, [named('JSON')]),
      '{ b }',
      'k: [1]',
    ],
    [
      'a default of the wrong type',
      withArgument({ type: required(named('Int')), defaultValue: '"ten"' }),
      '{ b }',
      'x: Int! = "ten"',
    ],
    [
      'a directive with "onField" and no "locations"',
      bare([], [], { directives: [{ name: 'live', onField: true, onFragment: false }] }),
      '{ a @live }',
      'directive @live on FIELD\n',
    ],
    [
      'a directive that goes nowhere',
      bare([], [], { directives: [{ name: 'odd', locations: ['ELSEWHERE'] }] }),
      '{ a }',
      'cannot express it: "@odd"',
    ],
    [
      'enum values that are not names',
      bare(
        [],
        [{ ...named('E', 'ENUM'), enumValues: ['1080p', 'true', 'HD'].map(name => ({ name })) }],
      ),
      '{ a }',
      'cannot express it: "E.1080p"',
    ],
    [
      'a type that is not a name',
      bare([{ name: 'b', type: named('a-b') }], [named('a-b')]),
      '{ a }',
      'cannot express it: "Query.b"',
    ],
    [
      'types that it hides',
      bare([{ name: 'b', type: named('Secret', 'OBJECT') }], [], { mutationType: { name: 'M' } }),
      '{ a }',
      'type Secret',
    ],
    [
      'a deprecation with no reason, and a reason with no deprecation',
      bare([
        { name: 'b', type: STRING, isDeprecated: true },
        { name: 'c', type: STRING, isDeprecated: false, deprecationReason: '' },
      ]),
      '{ b c }',
      'b: String @deprecated\n  c: String\n',
    ],
    [
      'an interface that only one side knows of',
      bare(
        [{ name: 'b', type: named('I', 'INTERFACE') }],
        [
          { ...named('I', 'INTERFACE'), possibleTypes: [named('O', 'OBJECT')] },
          { ...named('O', 'OBJECT'), fields: [{ name: 'c', type: STRING }], interfaces: null },
        ],
      ),
      '{ b { ... on O { c } } }',
      'type O implements I',
    ],
    [
      'an interface with no "possibleTypes"',
      bare(
        [{ name: 'b', type: named('I', 'INTERFACE') }],
        [
          named('I', 'INTERFACE'),
          {
            ...named('O', 'OBJECT'),
            fields: [{ name: 'c', type: STRING }],
            interfaces: [{ name: 'I' }],
          },
        ],
      ),
      '{ b { ... on O { c } } }',
      'type O implements I',
    ],
    [
      'an ordinary type called Subscription',
      bare([], [{ ...named('Subscription', 'OBJECT'), fields: [{ name: 'plan', type: STRING }] }]),
      '{ a }',
      'schema {\n  query: Query\n}',
    ],
  ])('a schema with %s loads, validates documents and is saved', async (_, json, document, sdl) => {
    expect(await roundTrip(Schema.fromIntrospection(json, options), document)).toContain(sdl);
  });

  test.each([
    ['a leading byte-order mark', '\uFEFFtype Query { a: ID }', '{ a }', 'a: ID'],
    ['undeclared directives', 'type Query @key(f: "a") { a: ID @auth }', '{ a }', 'a: ID\n'],
    [
      'an extension',
      'extend type Query { b: ID } type Query { a: ID }',
      '{ a b }',
      'a: ID\n  b: ID',
    ],
    [
      'extensions alone',
      'extend type Query { a: ID } extend type Query { b: ID }',
      '{ a b }',
      'b: ID',
    ],
    [
      'a type in two parts',
      'type Query { a: ID } type Query { b: ID }',
      '{ a b }',
      'a: ID\n  b: ID',
    ],
    [
      'an extended schema',
      'extend schema @link { query: Q } type Q { a: ID }',
      '{ a }',
      'query: Q',
    ],
    ['an operation beside its types', 'type Query { a: ID } query { a }', '{ a }', 'a: ID'],
  ])('SDL with %s loads, validates documents and is saved', async (_, text, document, sdl) => {
    expect(await roundTrip(Schema.fromSDL(text, options), document)).toContain(sdl);
  });

  test('objects as the defaults of a custom scalar, and of their own type, survive', async () => {
    const schema = Schema.fromSDL(
      `scalar JSON
      directive @d(x: JSON = [{a: 1}]) on FIELD
      input F { j: JSON! = {b: [true]}, or: [F!] = [{or: []}] }
      type Query { a(arg: JSON! = {a: 1} @deprecated, f: F = {j: {c: null}}): ID }`,
      options,
    );
    const sdl = await roundTrip(schema, '{ a(f: {}) @d }');
    expect(sdl.replaceAll(' ', '')).toContain('a(arg:JSON!={a:1}@deprecated,f:F={j:{c:null}})');
    expect(sdl.replaceAll(' ', '')).toContain('@d(x:JSON=[{a:1}])');
    for (const file of ['a.json', 'a.graphql']) {
      const copy = await Schema.fromPath(folder.path(file), options);
      expect(copy.describe('F')).toBe(schema.describe('F'));
    }
  });

  test.each([
    [undefined, 'The SDL is nothing, not text.'],
    [Buffer.from('type Query { a: ID }'), 'The SDL is a Uint8Array, not text.'],
    [' \n', 'The SDL is empty.'],
    ['{"__schema": {}}', 'pass it to Schema.fromIntrospection'],
    ['query { a } fragment F on T { b }', 'It holds operations or fragments, and no types.'],
    ['type User { a: ID }', 'It has no query type.'],
    ['type Query {\n  a: Stamp }', 'at line 2, column 6: Unknown type "Stamp". Define it'],
    ['type Query { a: ID }\nextend enum Query { B }', 'line 2, column 13: "Query" is two kinds'],
  ])('fromSDL refuses %j', (text, message) => {
    expect(() => Schema.fromSDL(text as string, options)).toThrow(SchemaError);
    expect(() => Schema.fromSDL(text as string, options)).toThrow(message);
  });
});

test('the JSON that is saved for a sparse schema has the keys that graphql-js needs', async () => {
  const json = bare([], [STRING, named('E', 'ENUM')], {
    directives: [{ name: 'd', onField: true }],
  });
  await Schema.fromIntrospection(json).toPath(folder.path('a.json'));
  const built = buildClientSchema(JSON.parse(readFileSync(folder.path('a.json'), 'utf8')));
  expect(built.getDirective('d')!.locations).toEqual(['FIELD']);
});

describe('damage', () => {
  test.each([
    [{ fields: {} }, 'T has "fields" that is not a list'],
    [{ fields: [null] }, 'T has no name for fields[0]'],
    [{ fields: [{ name: 'x' }] }, 'T.x has no type'],
    [{ fields: [{ name: 'x', type: 'String' }] }, 'T.x has no type'],
    [{ fields: [{ name: 'x', type: { kind: 'LIST' } }] }, 'T.x has more nested lists'],
    [{ fields: [{ name: 'x', type: STRING, args: [{ name: 'y' }] }] }, 'T.x.y has no type'],
    [{ interfaces: [null] }, 'T has no name for interfaces[0]'],
  ])('%j is a SchemaError when the type is used', async (damage, message) => {
    const schema = Schema.fromIntrospection(
      bare([{ name: 't', type: named('T', 'OBJECT') }], [{ ...named('T', 'OBJECT'), ...damage }]),
    );
    expect(schema.query(_ => _.a).document).toBe('query { a }');
    for (const use of [
      () => schema.query(_ => _.t(_ => _.x)),
      () => schema.describe('T'),
      () => schema.operation('{ a }'),
      () => schema.toPath(folder.path('a.json')),
      () => schema.toPath(folder.path('a.graphql')),
    ]) {
      const attempt = Promise.resolve().then<unknown>(use);
      await expect(attempt).rejects.toThrow(SchemaError);
      await expect(attempt).rejects.toThrow(message);
    }
  });

  test.each([
    [null, 'is null, not an object'],
    [{ types: [] }, 'names no "queryType"'],
    [bare([], [{ name: 'T', kind: 'THING' }]), 'no known kind for types[1]'],
    [bare([], [], { directives: [null] }), 'not a list of directives'],
    [bare([], [], { directives: [{ name: 'd', args: [{ name: 'x' }] }] }), '@d.x has no type'],
  ])('%j is refused on load', (json, message) => {
    expect(() => Schema.fromIntrospection(json)).toThrow(message);
  });

  test('a mangled reference to a type is not mistaken for a missing field', () => {
    const schema = Schema.fromIntrospection(bare([{ name: 'b', type: named(' String ') }]));
    expect(() => schema.operation('{ b }')).toThrow('refers to a type " String " that it lacks');
  });

  test('loading reads the fields of no type', () => {
    const { __schema } = introspectionFromSchema(
      buildSchema('type Query { a: ID } type T { b: ID }'),
    );
    const read = new Set<string>();
    const types = __schema.types.map((type: any) => ({
      ...type,
      get fields() {
        read.add(type.name);
        return type.fields;
      },
    }));
    const schema = Schema.fromIntrospection({ ...__schema, types });
    expect([...read]).toEqual([]);
    schema.query(_ => _.a);
    expect([...read].sort()).toEqual(['ID', 'Query']);
  });
});
