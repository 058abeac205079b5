import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { Field, HttpResponse, ObjectType, defineScalar } from 'snugql';
import { echoing } from './echo';

const Exact = defineScalar('Exact', { exactNumbers: true, load: text => text, dump: text => text });
const { schema, load, sent, revived } = echoing('scalar Exact scalar Other scalar jsonb', {
  types: [Exact],
  scalars: 'common',
});
const SUM = '12345678901.123456789';

test('with exactNumbers any bare number loads as its text, and goes back as it came', () => {
  const texts = fc.stringMatching(/^-?(0|[1-9]\d{0,25})(\.\d{1,25})?([eE][+-]?\d{1,3})?$/);
  const property = fc.property(texts, text => {
    expect([load('Exact', text), revived('Exact', ` ${text} `), sent('Exact', text)]).toEqual([
      text,
      text,
      text,
    ]);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 300,
    examples: [[SUM], ['1.10'], ['-0'], ['1e400'], ['7']],
  });
});

test('text that is no number stays text, so it cannot change the request', () => {
  expect(['NaN', '1,"x":2', '01'].map(text => sent('Exact', text))).toEqual([
    '"NaN"',
    '"1,\\"x\\":2"',
    '"01"',
  ]);
});

test('an exact number is printed bare, and two equal ones are one variable', () => {
  const query = schema.query(_ => _.Exact({ v: SUM }).Exact({ v: SUM }));

  expect(String(query)).toContain(`Exact(v: ${SUM})`);
  expect(Object.keys(query.variables)).toEqual(['v']);
});

test('nothing else in the reply sees an exact number', () => {
  @ObjectType('Query')
  class Root {
    @Field() Exact!: string;
    @Field() @Transform(({ value, obj }) => [value, obj.float]) float!: unknown;
  }
  const data = `"data":{"Exact":${SUM},"float":1.50}`;
  const query = schema.query(Root);
  const result = query.load(new HttpResponse(200, `{${data}}`));

  expect({ ...result }).toEqual({ Exact: SUM, float: [1.5, 1.5] });
  expect(schema.deserialize(schema.serialize(result)).float).toEqual([1.5, 1.5]);
  expect(() => query.load(new HttpResponse(200, `{${data},"errors":["x"]}`))).toThrow(
    expect.objectContaining({ data: { Exact: +SUM, float: 1.5 } }),
  );
});

test.each([
  ['9007199254740993', 9007199254740993n],
  [SUM, SUM],
  ['1.50', 1.5],
  ['0.10000000000000001', 0.1],
  ['{"n":[9007199254740993]}', { n: [9007199254740993n] }],
])("under 'common' an unknown scalar keeps every digit of %s", (json, value) => {
  expect([load('Other', json), revived('Other', json)]).toEqual([value, value]);
});

test('the numbers in a JSON value go back as they came, but for those that were changed', () => {
  const json = `{"id":9007199254740993,"sum":${SUM},"list":[1.10,2.50],"text":"[1.0]"}`;
  const value = load('jsonb', json);
  expect(value).toStrictEqual({
    id: 9007199254740993n,
    sum: +SUM,
    list: [1.1, 2.5],
    text: '[1.0]',
  });
  expect([sent('jsonb', value), sent('jsonb', revived('jsonb', json))]).toEqual([json, json]);

  value.list[1] = 3;
  expect(sent('jsonb', value)).toBe(json.replace('2.50', '3'));
});
