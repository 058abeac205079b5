// A user's program that loads every row of a table and writes it back.
import { DateTimeScalar, EntityManager, Executor, Field, ObjectType, Schema } from 'snugql';
import { select } from 'snugql';
import { createSchema } from './api';

const SETUPS = {
  generated: async (): Promise<Schema> => createSchema(),
  common: (url: string) => Schema.fromUrl(url, { scalars: 'common' }),
  named: (url: string) => Schema.fromUrl(url, { types: [DateTimeScalar.named('Datetime')] }),
};
type Setup = keyof typeof SETUPS;

/** @param columns The Postgres type of each, by name. */
function fieldsOf(columns: Record<string, string>) {
  const bound = select(_ => _.value.inclusive);
  const interval = select(_ => _.years.months.days.hours.minutes.seconds);
  const range = select(_ => _.start(bound).end(bound));
  return select(_ =>
    Object.entries(columns).reduce((row, [name, type]) => {
      if (type === 'interval') return row.$field(name, interval);
      return type.endsWith('range') ? row.$field(name, range) : row.$field(name);
    }, _.$field('code')),
  );
}

/** Writes each row onto itself, and after storing it as text, to a new row with its code negated. */
export async function writeBack(url: string, setup: Setup, columns: Record<string, string>) {
  const schema = await SETUPS[setup](url);
  const executor = new Executor({ url });
  const rows = schema.paginate(
    _ => _.allSamples({ first: 25 }, _ => _.nodes(fieldsOf(columns))),
    'allSamples',
  );
  const loaded = [];
  for await (const row of executor.execute(rows)) loaded.push(row);

  const write = schema.prepare('mutation', (_, $: { code: number; row: object; copy: object }) =>
    _.updateSampleByCode(
      { input: { code: $.code, samplePatch: $.row } },
      _ => _.__typename,
    ).createSample({ input: { sample: $.copy } }, _ => _.__typename),
  );
  for (const row of loaded) {
    const stored = schema.deserialize(schema.serialize(row)) as object;
    await executor.execute(write({ code: row.code, row, copy: { ...stored, code: -row.code } }));
  }
  return loaded.map(row => [row.stamp, row.moment].map(date => date && date.getTime()));
}

@ObjectType('Reading', { key: 'takenAt', finder: 'readingByTakenAt' })
class Reading {
  @Field() takenAt!: Date;
  @Field() note!: string;
}

export async function findByTime(url: string, setup: Setup) {
  const schema = await SETUPS[setup](url);
  const executor = new Executor({ url });
  const { allReadings } = await executor.execute(
    schema.query(_ => _.allReadings(_ => _.nodes(_ => _.takenAt))),
  );
  const keys = allReadings.nodes.map((reading: Reading) => reading.takenAt);
  const found = await new EntityManager(schema, executor).findMany(Reading, keys);
  return found.map(reading => reading?.note);
}

export async function postpone(url: string, code: number) {
  const schema = createSchema();
  const executor = new Executor({ url });
  const { sampleByCode } = await executor.execute(
    schema.query(_ => _.sampleByCode({ code }, _ => _.stamp.moment.wide)),
  );
  const { stamp, moment, wide } = sampleByCode!;
  for (const date of [stamp!, moment!]) date.setUTCHours(date.getUTCHours() + 1);
  const samplePatch = { stamp, moment, wide: wide! + 2n };
  return executor.execute(
    schema.mutation(_ => _.updateSampleByCode({ input: { code, samplePatch } }, _ => _.__typename)),
  );
}
