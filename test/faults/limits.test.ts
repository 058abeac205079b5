import * as graphql16 from 'graphql';
import {
  BigIntScalar,
  ErrorResponse,
  HttpResponse,
  LimitError,
  rawQuery,
  Schema,
  select,
  validateResult,
  graphqlSupport,
} from 'snugql';

const SDL = `scalar JSON scalar BigInt input In { any: [In!]! }
  type Query { a: Int, self: Query, json(json: JSON, in: In): JSON, big: BigInt }`;
const schema = Schema.fromSDL(SDL, { types: [BigIntScalar] });
const times = <T>(count: number, first: T, wrap: (inner: T, index: number) => T): T =>
  Array.from({ length: count }).reduce<T>((inner, _, index) => wrap(inner, index), first);
const nested = (depth: number) =>
  times<any>(
    depth - 1,
    _ => _.a,
    inner => _ => _.self(inner),
  );
const nestedInput = (depth: number) => times<any>(depth - 1, { any: [] }, x => ({ any: [x] }));
const nestedText = (depth: number) => `${'{ self '.repeat(depth - 1)}{ a ${'}'.repeat(depth)}`;
const DEEP_LIST = '['.repeat(100_000) + ']'.repeat(100_000);

describe.each([
  [undefined, 100],
  [3, 3],
  [Infinity, 500],
])('with maxDepth %s', (maxDepth, limit) => {
  const limited = Schema.fromSDL(SDL, { maxDepth });

  test.each<[string, (depth: number) => { document: string }]>([
    ['a selection', depth => limited.query(nested(depth))],
    ['a document', depth => limited.operation(nestedText(depth))],
    ['an input', depth => limited.query(_ => _.json({ in: nestedInput(depth) }))],
    [
      'a variable',
      depth => limited.operation('query ($x: In) { json(in: $x) }', { x: nestedInput(depth) }),
    ],
    [
      'a JSON scalar',
      depth => limited.query(_ => _.json({ json: times<any>(depth, 1, x => [x]) })),
    ],
  ])(`%s may nest ${limit} deep, and no more`, (_, make) => {
    expect(String(make(limit))).toMatch(/self|json/);
    expect(() => make(limit + 1)).toThrow(LimitError);
    expect(() => make(20_000)).toThrow(LimitError);
  });

  test('a reply of that depth loads', () => {
    const data = times<any>(limit - 1, { a: 1 }, self => ({ self }));
    const result = limited
      .query(nested(limit))
      .load(new HttpResponse(200, JSON.stringify({ data })));
    expect(JSON.stringify(result)).toBe(JSON.stringify(data));
  });
});

test('an input that holds itself, however widely, is refused', () => {
  const input = { any: [] as unknown[] };
  input.any.push(input, input, input);
  expect(() => schema.query(_ => _.json({ in: input }))).toThrow(LimitError);
  expect(() => schema.prepare('query', (_, $: any) => _.json({ in: $.x }))({ x: input })).toThrow(
    LimitError,
  );
  expect(() => rawQuery('{ a }', input)).toThrow(LimitError);
});

describe.each([
  ['16', graphql16],
  ['17', require('graphql-17')],
])('with graphql %s, a written document is refused when', (_, graphql) => {
  const written = Schema.fromSDL(SDL, { graphql: graphqlSupport(graphql) });

  test('its fragments double at each step', () => {
    const text = times(
      40,
      '{ ...F40 } fragment F0 on Query { a }',
      (rest, i) =>
        `${rest} fragment F${i + 1} on Query { x: self { ...F${i} } y: self { ...F${i} } }`,
    );
    expect(() => written.operation(text)).toThrow(/too large.*"maxFields" \(100000\)/);
  });

  test('it, or a value in it, is too deep to parse', () => {
    expect(() => written.operation(nestedText(50_000))).toThrow(LimitError);
    expect(() => written.operation(`{ json(json: ${DEEP_LIST}) }`)).toThrow(LimitError);
  });
});

describe('a built selection is refused when', () => {
  const leaf = select(_ => _.a);

  test.each([
    [40, 'are too many', f => select(_ => _.$use(f).$use(f))],
    [15, 'would take too long to compare', f => select(_ => _.self(f).self(f))],
    [20_000, 'nest deeper than the stack', f => select(_ => _.$use(f))],
  ])('after %i steps its fragments %s', (steps, _, wrap) => {
    expect(() => schema.query(times(steps, leaf, wrap))).toThrow(LimitError);
  });

  test('it has more than maxFields', () => {
    const small = Schema.fromSDL(SDL, { maxFields: 2 });
    expect(small.query(_ => _.a.big).document).toBe('query { a big }');
    expect(() => small.query(_ => _.a.big.json)).toThrow(LimitError);
  });
});

describe('a reply that nests deeper than the stack', () => {
  const response = new HttpResponse(
    200,
    `{"data":{"big":12345678901234567890,"json":${DEEP_LIST}}}`,
  );

  test('loads as a JSON scalar', () => {
    expect(validateResult(schema.query(_ => _.json).load(response)).json.length).toBe(1);
  });

  test('is a LimitError where it has to be walked for exact integers', () => {
    expect(() => schema.query(_ => _.json.big).load(response)).toThrow(LimitError);
  });

  test("is still an ErrorResponse when that is an error's path", () => {
    const reply = new HttpResponse(200, `{"errors":[{"message":"No","path":${DEEP_LIST}}]}`);
    expect(() => schema.query(_ => _.a).load(reply)).toThrow(ErrorResponse);
  });
});
