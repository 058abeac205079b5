import { COLUMNS, CREATE_TABLE, insertRows } from './columns';
import { Program } from './program';
import { POSTGRAPHILES, useServer } from './servers';

const SEED = Number(process.env.SEED ?? 20240301);
const ROWS = 60;

const READINGS = `
  create table reading (taken_at timestamptz primary key, note text not null);
  insert into reading values
    ('2024-03-01 12:00:00.123Z', 'first'),
    ('2024-03-01 12:00:00.123456Z', 'second'),
    ('2024-03-01 12:00:00.123789Z', 'third');`;

// What PostGraphile 5 changes even if its reply is echoed byte for byte: it moves a timetz to the
// database's zone, drops the seconds of an offset, and gives a null range of times as unbounded.
const AVOID_FAULTS_OF_5 = `
  update sample set
    zoned = zoned at time zone current_setting('timezone'),
    moment = nullif(moment, '1900-01-01 00:00:00.123456Z'),
    moments = array_remove(moments, '1900-01-01 00:00:00.123456Z'),
    stay = coalesce(stay, '(,)'),
    shift = coalesce(shift, '(,)'),
    period = coalesce(period, '(,)');`;

describe.each(POSTGRAPHILES)('on $name', host => {
  const server = useServer(host, CREATE_TABLE + READINGS);
  const isFive = host.name === 'PostGraphile 5';
  let program: Program;

  beforeAll(async () => {
    program = new Program('round-trip', server.url);
    await program.snugql('generate', server.url, '-o', 'api.ts', '--scalars', 'common');
    await program.compile();
  });

  beforeEach(() => server.postgres.sql('truncate sample'));

  const json = (expression: string, where: string) =>
    JSON.parse(
      server.postgres.sql(
        `select json_agg(${expression} order by abs(code)) from sample where ${where}`,
      ),
    );
  /** Each cell as Postgres prints it, so that no number is parsed here. */
  const cells = (names: string[], where: string) =>
    json(`json_build_object(${names.map(name => `'${name}', ${name}::text`)})`, where);

  describe.each([
    ['a module generated with --scalars common', 'generated'],
    ["scalars: 'common'", 'common'],
    ["DateTimeScalar.named('Datetime')", 'named'],
  ])('with %s', (_, setup) => {
    test(`rows that are loaded and written back are unchanged (seed ${SEED})`, async () => {
      server.postgres.sql(insertRows(ROWS, SEED) + (isFive ? AVOID_FAULTS_OF_5 : ''));
      // Version 4 sends JSON as text. In 5 it is bare, and with no conversion JSON.parse rounds it.
      const isLeftOut = (type: string) => isFive && setup === 'named' && type.startsWith('json');
      const names = Object.keys(COLUMNS).filter(name => !isLeftOut(COLUMNS[name][0]));
      const before = cells(names, 'true');
      const millis = (name: string) => `floor(extract(epoch from ${name}) * 1000)`;
      const times = json(`array[${millis('stamp')}, ${millis('moment')}]`, 'true');
      const types = Object.fromEntries(names.map(name => [name, COLUMNS[name][0]]));

      expect(before).toHaveLength(ROWS);
      expect(await program.step('writeBack', setup, types)).toEqual(times);
      expect(cells(names, 'code > 0')).toEqual(before);
      expect(cells(names, 'code < 0')).toEqual(before);
    });

    test('times within one millisecond are different keys', async () => {
      expect(await program.step('findByTime', setup)).toEqual(['first', 'second', 'third']);
    });
  });

  test('a Date and a bigint that were changed are written as changed', async () => {
    server.postgres.sql(`insert into sample (code, stamp, moment, wide)
      values (1, '2024-03-01 12:00:00.829', '2024-03-01 12:00:00.829Z', 9007199254740993)`);
    await program.step('postpone', 1);

    expect(cells(['stamp', 'moment', 'wide'], 'true')).toEqual([
      {
        stamp: '2024-03-01 13:00:00.829',
        moment: '2024-03-01 14:00:00.829+01',
        wide: '9007199254740995',
      },
    ]);
  });
});
