import {
  BigIntScalar,
  DateScalar,
  DateTimeScalar,
  defineScalar,
  execute,
  HttpResponse,
  JSONScalar,
  LoadError,
  Schema,
  SelectionError,
  URLScalar,
} from 'snugql';
import { useServers } from '../../support/http-server';

const SDL = `scalar DateTime scalar Date scalar URI scalar BigInt scalar JSON scalar Long
  type Query { at(v: DateTime): DateTime day(v: Date): Date url(v: URI): URI big(v: BigInt): BigInt
    json(v: JSON): JSON long(v: Long): [Long] float: Float text: String }`;
const Long = defineScalar('Long', { exactIntegers: true, load: BigInt, dump: BigInt });
const schema = Schema.fromSDL(SDL, {
  types: [DateTimeScalar, DateScalar, URLScalar.named('URI'), BigIntScalar, JSONScalar, Long],
});
const load = (field, json) =>
  schema.query(_ => _[field]).load(new HttpResponse(200, `{"data":{"${field}":${json}}}`))[field];
const dump = (field, v) => schema.query(_ => _[field]({ v })).variables.v;
const startServer = useServers();

test.each([
  [
    'at',
    '"2020-02-29T10:00:00+02:00"',
    new Date('2020-02-29T08:00:00Z'),
    '2020-02-29T08:00:00.000Z',
  ],
  [
    'at',
    '"2020-02-29 10:00:00.123456"',
    new Date('2020-02-29T10:00:00.123Z'),
    '2020-02-29T10:00:00.123Z',
  ],
  ['day', '"2020-02-29"', new Date('2020-02-29T00:00:00Z'), '2020-02-29'],
  [
    'url',
    '"https://example.com/a b"',
    new URL('https://example.com/a%20b'),
    'https://example.com/a%20b',
  ],
  ['big', '"-9223372036854775807"', -9223372036854775807n, '-9223372036854775807'],
  ['big', '9223372036854775807', 9223372036854775807n, '9223372036854775807'],
  ['big', '7', 7n, '7'],
  ['json', '{"a":[1,null]}', { a: [1, null] }, { a: [1, null] }],
])('%s loads and dumps %s', (field, json, value, dumped) => {
  expect(load(field, json)).toEqual(value);
  expect(dump(field, value)).toEqual(dumped);
});

test.each([
  ['at', '"soon 1"'],
  ['at', '"2021-02-30T00:00:00Z"'],
  ['at', '5'],
  ['day', '"2021-02-30"'],
  ['url', '"nope"'],
  ['big', '""'],
  ['big', '1.5'],
])('%s refuses to load %s', (field, json) => {
  expect(() => load(field, json)).toThrow(LoadError);
});

test.each([
  ['at', 'today'],
  ['at', new Date(NaN)],
  ['url', 'nope'],
  ['big', 2 ** 60],
])('%s refuses to dump %p', (field, value) => {
  expect(() => dump(field, value)).toThrow(SelectionError);
});

test('a bare 64-bit number keeps its digits both ways, and other numbers stay numbers', async () => {
  const digits = '9007199254740993';
  const data = `{"long":[${digits},-${digits},1],"float":${digits},"json":{"n":${digits},"f":0.${digits}},"text":"\\"${digits}"}`;
  const server = await startServer((_, response) => response.end(`{"data":${data}}`));
  const n = BigInt(digits);
  const result = await execute(
    schema.query(_ => _.long({ v: n }).float.json.text),
    { url: server.url },
  );
  expect(String(server.received[0].body)).toContain(`"variables":{"v":${digits}}`);
  const expected = {
    long: [n, -n, 1n],
    float: +digits,
    json: { n: +digits, f: +`0.${digits}` },
    text: `"${digits}`,
  };
  expect(result).toEqual(expected);
  expect(schema.deserialize(schema.serialize(result))).toEqual(expected);
});
