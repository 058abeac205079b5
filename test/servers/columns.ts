// A table with a column of each common type, and seeded rows for it, as Postgres reads them.
import fc from 'fast-check';

type Text = fc.Arbitrary<string>;

const join = (...parts: (Text | string)[]): Text =>
  fc
    .tuple(...parts.map(part => (typeof part === 'string' ? fc.constant(part) : part)))
    .map(texts => texts.join(''));
const int = (min: number, max: number): Text => fc.integer({ min, max }).map(String);
const padded = (min: number, max: number): Text =>
  int(min, max).map(text => text.padStart(String(max).length, '0'));
const digits = (length: number): Text => fc.stringMatching(new RegExp(`^[1-9]\\d{${length - 1}}$`));
/** The hard cases come as often as all others together. */
const withEdges = (usual: Text, ...edges: string[]): Text =>
  fc.oneof(usual, fc.constantFrom(...edges));
const sign = fc.constantFrom('', '-');
const arrayOf = (item: Text): Text =>
  fc
    .array(fc.option(item, { freq: 8 }), { maxLength: 3 })
    .map(items => items.map(one => (one === null ? 'NULL' : `"${one.replace(/["\\]/g, '\\$&')}"`)))
    .map(items => `{${items}}`);

const dayIn = (from: number, to: number) =>
  join(padded(from, to), '-', padded(1, 12), '-', padded(1, 28));
const day = withEdges(dayIn(1940, 2100), '2024-02-29', '1969-12-31', '0001-01-01', '9999-12-31');
const clock = join(
  ...[padded(0, 23), ':', padded(0, 59), ':', padded(0, 59)],
  withEdges(join('.', padded(0, 999999)), '', '.5', '.000001', '.999999'),
);
const offset = fc.constantFrom('+00', '+02', '-08', '+05:45', '-03:30');
// 02:30 came twice in the database's zone on the first of these days, and never on the second.
const local = withEdges(
  join(day, ' ', clock),
  ...['2024-10-27 02:30:00.829258', '2024-03-31 02:30:00', '1969-12-31 23:59:59.999999'],
);
// In 1900 the database's zone had an offset with seconds.
const moment = withEdges(
  join(dayIn(1940, 2100), ' ', clock, offset),
  ...['2024-10-27 00:30:00.000001Z', '2024-10-27 01:30:00.000001Z', '1900-01-01 00:00:00.123456Z'],
);
const bigint = withEdges(
  join(sign, digits(18)),
  ...['0', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
);
const decimal = withEdges(join(sign, digits(20), '.', digits(12)), '1.10', '0.000', '100', 'NaN');
const text = withEdges(
  fc.string({ unit: 'binary' }).map(one => one.replaceAll('\0', '')),
  ...['', ' ', 'NULL', `"'\\{a,b}`, '\r\n\t\u2028', 'e\u0301 é 👩‍👩‍👧', '$1 %s', '9007199254740993'],
);
const mood = fc.constantFrom('sad', 'so_so', 'Happy');
const json = (number: Text): Text =>
  fc.oneof(
    join('{"n":', number, ',"in":[{"deep":', number, '},null,true,0.5]}'),
    join(
      '[',
      number,
      ',',
      text.map(one => JSON.stringify(one)),
      ']',
    ),
    fc.constantFrom('{}', '[]', '{"at":"2024-03-01T12:00:00.123456Z"}'),
  );
const bigNumber = fc.oneof(bigint, digits(30), join(digits(11), '.', digits(9), '1'));
const range = (low: Text, high: Text): Text =>
  join(fc.constantFrom('[', '('), withEdges(low, ''), ',', high, fc.constantFrom(']', ')'));
const timeIn = (from: number, to: number) => join(dayIn(from, to), ' ', clock);

export const COLUMNS: Record<string, [type: string, values: Text]> = {
  stamp: ['timestamp', local],
  moment: ['timestamptz', moment],
  day: ['date', day],
  clock: ['time', clock],
  zoned: ['timetz', join(clock, offset)],
  span: ['interval', join(int(-30, 30), ' months ', int(-40, 40), ' days ', clock)],
  amount: ['numeric', decimal],
  small: ['smallint', int(-32768, 32767)],
  whole: ['integer', int(-2147483648, 2147483647)],
  wide: ['bigint', bigint],
  single: ['real', fc.float({ noNaN: true, min: 2 ** -100, max: 2 ** 100 }).map(String)],
  double: [
    'double precision',
    withEdges(join(sign, digits(17), 'e', int(-300, 280)), '0', '0.1', '1e21', '9007199254740994'),
  ],
  price: ['money', join(sign, digits(9), '.', padded(0, 99))],
  flag: ['boolean', fc.boolean().map(String)],
  uuid: ['uuid', fc.uuid()],
  document: ['json', json(bigNumber)],
  tree: ['jsonb', json(bigNumber)],
  bytes: ['bytea', fc.uint8Array().map(bytes => `\\x${Buffer.from(bytes).toString('hex')}`)],
  address: ['inet', withEdges(fc.ipV4(), '10.1.2.3/8', '2001:db8::1', '::ffff:1.2.3.4/120')],
  mood: ['mood', mood],
  note: ['text', text],
  notes: ['text[]', arrayOf(text)],
  moods: ['mood[]', arrayOf(mood)],
  wides: ['bigint[]', arrayOf(bigint)],
  amounts: ['numeric[]', arrayOf(decimal)],
  stamps: ['timestamp[]', arrayOf(local)],
  moments: ['timestamptz[]', arrayOf(moment)],
  seats: ['int4range', range(int(-99, -2), int(2, 99))],
  serials: ['int8range', range(join('-', digits(18)), digits(18))],
  band: ['numrange', range(join('-', digits(20), '.10'), join(digits(20), '.', digits(9)))],
  stay: ['daterange', range(dayIn(1950, 1999), dayIn(2001, 2050))],
  shift: ['tsrange', range(timeIn(1950, 1999), timeIn(2001, 2050))],
  period: ['tstzrange', range(timeIn(1950, 1999), join(timeIn(2001, 2050), offset))],
};

const columns = Object.entries(COLUMNS);

export const CREATE_TABLE = `
  create type mood as enum ('sad', 'so_so', 'Happy');
  create table sample (code integer primary key, ${columns.map(([name, [type]]) => `${name} ${type}`)});`;

/** SQL that fills the table with rows 1 to `count`. The last holds only nulls. */
export function insertRows(count: number, seed: number): string {
  const row = fc.tuple(...columns.map(([, [, values]]) => fc.option(values, { freq: 10 })));
  const literal = (value: string | null) =>
    value === null ? 'null' : `'${value.replaceAll("'", "''")}'`;
  const rows = fc
    .sample(row, { seed, numRuns: count - 1 })
    .map((values, index) => `(${index + 1}, ${values.map(literal)})`);
  return `insert into sample values ${rows}; insert into sample (code) values (${count});`;
}
