import { Field, ObjectType, Schema, SelectionError, URLScalar, UsageError } from 'snugql';
import { echoing } from './echo';

const AT = '"2024-05-06T07:08:09.123456+00:00"';
const at = new Date('2024-05-06T07:08:09.123Z');
const WIDE = '9007199254740993';
const common = (declaration: string) => echoing(declaration, { scalars: 'common' });
const by = (url: string) => `@specifiedBy(url: "${url}")`;

test.each([
  ...[
    'DateTime',
    'Datetime',
    'GitTimestamp',
    'PreciseDateTime',
    'ISO8601DateTime',
    'AWSDateTime',
    'timestamptz',
    'DateTimeOrDuration',
  ].map(name => [`scalar ${name}`, AT, at, AT]),
  [`scalar Time ${by('https://scalars.graphql.org/andimarek/date-time.html')}`, AT, at, AT],
  [`scalar Moment ${by('https://tools.ietf.org/html/rfc3339')}`, AT, at, AT],
  [
    `scalar Date ${by('https://scalars.graphql.org/chillicream/date.html')}`,
    '"2024-05-06"',
    new Date('2024-05-06'),
    '"2024-05-06"',
  ],
  ['scalar date', '"2024-05-06"', new Date('2024-05-06'), '"2024-05-06"'],
  ['scalar AWSTimestamp', '1714979289', new Date(1714979289000), '1714979289'],
  ['scalar bigint', WIDE, BigInt(WIDE), `"${WIDE}"`],
  ['scalar UnsignedInt64', `"${WIDE}"`, BigInt(WIDE), `"${WIDE}"`],
  ['scalar Long', WIDE, BigInt(WIDE), WIDE],
  ['"The `BigInt` scalar type" scalar Long', `"${WIDE}"`, BigInt(WIDE), `"${WIDE}"`],
  ['scalar numeric', '1.10', '1.10', '"1.10"'],
  ['scalar BigFloat', '"NaN"', 'NaN', '"NaN"'],
  ['scalar Decimal', '"29.90"', '29.90', '"29.90"'],
  ['"The built-in `Decimal` scalar type." scalar Decimal', '29.90', '29.90', '29.90'],
  ['scalar float8', '"Infinity"', Infinity, '"Infinity"'],
  ['scalar URI', '"/octocat"', '/octocat', '"/octocat"'],
  ...['Time', 'Date', 'Timestamp', `Time ${by('https://tools.ietf.org/html/rfc3339')}`].map(
    name => [`scalar ${name}`, AT, JSON.parse(AT), AT],
  ),
] as [string, string, unknown, string][])('%s loads %s', (declaration, json, value, back) => {
  const name = /scalar ([A-Za-z\d]+)( @.*)?$/.exec(declaration)![1];
  const { load, sent, revived } = common(declaration);

  expect([load(name, json), revived(name, json)]).toStrictEqual([value, value]);
  expect(sent(name, load(name, json))).toBe(back);
});

test.each([
  ['uuid', { oops: 1 }],
  ['numeric', 'ten'],
  ['numeric', 2 ** 60],
  ['bigint', 1.5],
  ['AWSTimestamp', 5],
  ['date', '2024-05-06T07:08:09Z'],
])('%s refuses %p', (name, value) => {
  expect(() => common(`scalar ${name}`).sent(name, value)).toThrow(SelectionError);
});

test("Linear's durations pass for a time", () => {
  expect(common('scalar DateTimeOrDuration').sent('DateTimeOrDuration', '-P2W')).toBe('"-P2W"');
});

test('without the option nothing is converted, and a class comes before the table', () => {
  const own = echoing('scalar URI', { scalars: 'common', types: [URLScalar.named('URI')] });

  expect(echoing('scalar DateTime').load('DateTime', AT)).toBe(JSON.parse(AT));
  expect(own.load('URI', '"https://a.test"')).toBeInstanceOf(URL);
  expect(own.sent('URI', own.load('URI', '"https://a.test"'))).toBe('"https://a.test"');
  expect(() => own.load('URI', '"/octocat"')).toThrow('To keep URI as text');
});

test('another value of the option is refused', () => {
  expect(() => Schema.fromSDL('type Query { a: ID }', { scalars: 'all' as never })).toThrow(
    UsageError,
  );
});

test('a property of another type than its scalar loads as is reported', () => {
  @ObjectType('Query')
  class Root {
    @Field() DateTime!: Date;
    @Field() Time!: Date;
    @Field() bigint!: number;
  }
  const make = () =>
    echoing('scalar DateTime scalar Time scalar bigint', { scalars: 'common', types: [Root] });

  expect(make).toThrow(
    /Root.Time: declared as Date with no @Scalar.*Root.bigint: declared as Number/s,
  );
  expect(make).not.toThrow('Root.DateTime');
});
