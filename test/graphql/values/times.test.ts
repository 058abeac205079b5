import fc from 'fast-check';
import { DateScalar, DateTimeScalar, EntityManager, Executor, Field, HttpResponse } from 'snugql';
import {
  LoadError,
  ObjectType,
  Scalar,
  Schema,
  SelectionError,
  defineScalar,
  rawQuery,
} from 'snugql';
import { echoing } from './echo';

const ByHand = defineScalar('Hand', {
  load: (s: string) => new Date(s),
  dump: d => d.toISOString(),
});
const { schema, load, sent, revived, variablesOf } = echoing(
  'scalar DateTime scalar Date scalar Hand scalar timestamp scalar JSON',
  { types: [DateTimeScalar, DateScalar, ByHand], scalars: 'common' },
);
const MICROS = '"2024-03-01T12:00:00.123456+02:00"';

test.each([
  ['2024-05-06T07:08:09Z', '2024-05-06T07:08:09Z'],
  ['2024-05-06t07:08:09.5z', '2024-05-06T07:08:09.500Z'],
  ['2024-05-06T07:08:09.120Z', '2024-05-06T07:08:09.120Z'],
  ['2024-05-06T07:08:09-00:00', '2024-05-06T07:08:09Z'],
  ['2016-12-31T23:59:60Z', '2016-12-31T23:59:59.999Z'],
  ['2024-05-05T24:00:00Z', '2024-05-06T00:00:00Z'],
  ['2024-05-06 09:08:09+02', '2024-05-06T07:08:09Z'],
  ['2024-05-06 12:38:09.829258+05:30', '2024-05-06T07:08:09.829Z'],
  ['1883-01-01T00:53:28+00:53:28', '1883-01-01T00:00:00Z'],
  ['0044-03-15T12:00:00+00:00 BC', '-000043-03-15T12:00:00Z'],
  ['0044-03-15 12:00:00 BC', '-000043-03-15T12:00:00Z'],
  ['12024-05-06T07:08:09', '+012024-05-06T07:08:09Z'],
  ['0001-01-01T00:00:00', '0001-01-01T00:00:00Z'],
  ['9999-12-31T23:59:59.9999999Z', '9999-12-31T23:59:59.999Z'],
  ['/Date(1714979289000+0200)/', '2024-05-06T07:08:09Z'],
  ['Mon, 06 May 2024 07:08:09 GMT', '2024-05-06T07:08:09Z'],
  ['2024-05-06T07:08Z', '2024-05-06T07:08:00Z'],
  ['2024-05-06T09:08:09.123456789+02:00[Europe/Paris]', '2024-05-06T07:08:09.123Z'],
  ['2024-05-06T07:08:09Z[UTC][u-ca=iso8601]', '2024-05-06T07:08:09Z'],
  ['+10000-01-01T00:00:00Z', '+010000-01-01T00:00:00Z'],
  ['2024-05-06T09:08:09.000+0200', '2024-05-06T07:08:09Z'],
  ['Mon May 06 07:08:09 UTC 2024', '2024-05-06T07:08:09Z'],
  ['2024-05-06 07:08:09 UTC', '2024-05-06T07:08:09Z'],
  ['2024-05-06 03:08:09 -0400', '2024-05-06T07:08:09Z'],
  ['2024/05/06 09:08:09 +0200', '2024-05-06T07:08:09Z'],
  ['Mon, 06 May 2024 09:08:09.000000000 CEST +02:00', '2024-05-06T07:08:09Z'],
  ['2024-05-06 09:08:09.5 +0200 CEST', '2024-05-06T07:08:09.500Z'],
  ['2024-05-06 07:08:09,123', '2024-05-06T07:08:09.123Z'],
  ['2024-05-06T07', '2024-05-06T07:00:00Z'],
  ['20240506T070809Z', '2024-05-06T07:08:09Z'],
  ['1969-12-31T23:59:59.9995Z', '1969-12-31T23:59:59.999Z'],
])('%s loads as %s, and goes back as it came', (text, iso) => {
  const json = JSON.stringify(text);
  const date = load('DateTime', json);

  expect(date).toStrictEqual(new Date(iso));
  expect(Reflect.ownKeys(date)).toEqual([]);
  expect([date, revived('DateTime', json), text].map(v => sent('DateTime', v))).toEqual([
    json,
    json,
    json,
  ]);
});

test.each([
  '2023-02-29T00:00:00Z',
  '1900-02-29T00:00:00Z',
  '2024-04-31T00:00:00Z',
  '2024-13-01T00:00:00Z',
  '2024-05-06T24:00:01Z',
  '2024-05-06T07:60:00Z',
  '2024-05-06T07:08:09+24:00',
  '2024-05-06 07:08:09 CST',
  '2024-05-06T07:08:09[Europe/Paris]',
  '06 Mai 2024 07:08:09 GMT',
  '05/06/2024 07:08:09',
])('%s is refused, not guessed at', text => {
  expect(() => load('DateTime', `"${text}"`)).toThrow(LoadError);
  expect(() => sent('DateTime', text)).toThrow(SelectionError);
});

test('any moment in any zone loads as the engine reads it, and goes back as it came', () => {
  const range = { min: new Date('0001-01-02Z'), max: new Date('9999-12-30Z'), noInvalidDate: true };
  const zone = fc.constantFrom('Z', '+00:00', '-11:30', '+14:00');
  const finer = fc.stringMatching(/^\d{0,6}$/);
  const property = fc.property(fc.date(range), finer, zone, (date, digits, offset) => {
    const text = date.toISOString().replace('Z', digits + offset);
    const loaded = load('DateTime', `"${text}"`);
    expect([loaded, sent('DateTime', loaded)]).toEqual([new Date(text), `"${text}"`]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ['DateTime', 'infinity'],
  ['DateTime', '-infinity'],
  ['DateTime', '294276-12-31T23:59:59'],
  ['Date', 'infinity'],
])('%s says how to keep %s as text, and that works', (name, text) => {
  const asText = echoing(`scalar ${name}`, { scalars: 'common', types: [defineScalar(name, {})] });

  expect(() => load(name, `"${text}"`)).toThrow(`add defineScalar('${name}', {}) to "types"`);
  expect(asText.load(name, `"${text}"`)).toBe(text);
});

test('an unchanged Date is whole inside an input, a JSON value, a document and a raw query', () => {
  const v = load('DateTime', MICROS);
  const prepared = schema.prepare('query', (_, $: any) => _.DateTime({ v: $.v }));

  expect(sent('box', { DateTime: [v] })).toBe(`{"DateTime":[${MICROS}]}`);
  expect(sent('JSON', { v })).toBe(`{"v":${MICROS}}`);
  expect(variablesOf(prepared({ v }))).toBe(MICROS);
  expect(variablesOf(schema.operation('query ($v: DateTime) { DateTime(v: $v) }', { v }))).toBe(
    MICROS,
  );
  expect(variablesOf(rawQuery('{ a }', { v }))).toBe(MICROS);
});

test.each(['DateTime', 'Hand'])('a %s that was changed is sent and stored as changed', name => {
  const result = schema
    .query(_ => _[name])
    .load(new HttpResponse(200, `{"data":{"${name}":${MICROS}}}`));
  expect(sent(name, result[name])).toBe(MICROS);
  result[name].setUTCFullYear(2025);

  expect(sent(name, result[name])).toBe('"2025-03-01T10:00:00.123Z"');
  expect(schema.deserialize(schema.serialize(result))[name].getUTCFullYear()).toBe(2025);
});

test('a Date that crosses to another kind of scalar keeps its moment and its digits', () => {
  const local = load('timestamp', '"2024-03-01T12:00:00.123456"');

  expect(sent('timestamp', local)).toBe('"2024-03-01T12:00:00.123456"');
  expect(sent('DateTime', local)).toBe('"2024-03-01T12:00:00.123456Z"');
  expect(sent('timestamp', load('DateTime', MICROS))).toBe('"2024-03-01T10:00:00.123456"');
  expect(sent('Date', local)).toBe('"2024-03-01"');
  expect(sent('DateTime', load('Date', '"2024-03-01"'))).toBe('"2024-03-01T00:00:00.000Z"');
});

test.each([
  ['2024-05-06-07:00', '2024-05-06'],
  ['0044-03-15 BC', '-000043-03-15'],
])('the day %s loads, and goes back as it came', (text, day) => {
  const date = load('Date', `"${text}"`);

  expect([date, sent('Date', date), sent('Date', text)]).toEqual([
    new Date(day),
    `"${text}"`,
    `"${text}"`,
  ]);
});

test.each([DateTimeScalar, ByHand.named('DateTime')])(
  'times a microsecond apart are two keys: %#',
  async scalar => {
    @ObjectType('Tick', { key: 'at', finder: 'tick' })
    class Tick {
      @Field() at!: Date;
      @Field() n!: number;
    }
    const sdl =
      'scalar DateTime type Tick { at: DateTime! n: Int } type Query { tick(at: DateTime!): Tick all: [Tick] }';
    const ticks = Schema.fromSDL(sdl, { types: [scalar, Tick] });
    const all = ['123456', '123789'].map((micros, n) => ({
      at: `2024-03-01T12:00:00.${micros}Z`,
      n,
    }));
    const send = jest.fn(async () => new HttpResponse(200, JSON.stringify({ data: { all } })));
    const em = new EntityManager(
      ticks,
      new Executor({ url: 'http://127.0.0.1', client: { send } }),
    );
    const loaded = (await em.execute(ticks.query(_ => _.all(Tick)))).all;

    expect(loaded.map(tick => tick.n)).toEqual([0, 1]);
    expect(await em.find(Tick, loaded[1].at)).toBe(loaded[1]);
    expect(send).toHaveBeenCalledTimes(1);
  },
);

test("a subclass that redefines only load keeps its parent's dump, and can still be stored", () => {
  @Scalar({ name: 'DateTime', load: (text: string) => text.slice(0, 4) })
  class Year extends DateTimeScalar {}
  const years = echoing('scalar DateTime', { types: [Year] });

  expect(years.revived('DateTime', MICROS)).toBe('2024');
  expect(years.sent('DateTime', new Date(0))).toBe('"1970-01-01T00:00:00.000Z"');
});

test('a Date with no dump that changed in place is not stored as it was', () => {
  const types = [defineScalar('At', { load: (text: string) => new Date(text) })];
  const { schema, result } = echoing('scalar At', { types });
  const loaded = result('At', MICROS);
  loaded.At.setTime(0);

  expect(() => schema.serialize(loaded)).toThrow('it changed');
});
