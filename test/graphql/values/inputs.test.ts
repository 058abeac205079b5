import { inspect } from 'node:util';
import { instanceToPlain, Transform } from 'class-transformer';
import { IsHexColor, IsOptional, Max, MinLength, ValidateNested } from 'class-validator';
import {
  execute,
  Field,
  InputType,
  LimitError,
  MissingArgument,
  NoSuchField,
  ObjectType,
  Schema,
  validateResult,
  ValidationFailed,
} from 'snugql';
import { DateTime, FORGE, forgeResolvers, HELLO, thrownBy } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

@InputType('NewLabel')
class Label {
  @Field() @MinLength(2, { message: '$value is too short' }) name!: string;
  @Field({ name: 'color' }) @IsOptional() @IsHexColor() hex?: string;
}
@InputType()
class NewIssue {
  @Field()
  @MinLength(3)
  @Transform(({ value }) => value.trim(), { toPlainOnly: true })
  title!: string;
  @Field() due?: Date | null;
  @Field(() => Label) @ValidateNested() labels?: Label[];
  draft = true;
}
const make = <T>(cls: new () => T, values: Partial<T>) =>
  Object.assign(new cls() as object, values) as T;

const server = useGraphQLServer(FORGE, forgeResolvers);
const schema = Schema.fromSDL(FORGE, { types: [DateTime] });
const run = query => execute<any>(query, { url: server.url });
const open = (input, of = schema) => of.mutation(_ => _.open({ input }));
const echo = args => schema.query(_ => _.echo(args));

test('an instance is sent under the names of the schema, transformed and dumped', async () => {
  const labels = [make(Label, { name: 'bug', hex: '#f00' }), { name: 'ui' }];
  expect(
    (await run(open(make(NewIssue, { title: ' Crash ', due: new Date(0), labels })))).open,
  ).toEqual({
    title: 'Crash',
    due: '1970-01-01T00:00:00.000Z',
    labels: [{ name: 'bug', color: '#f00' }, { name: 'ui' }],
  });
});

test('omitted is kept apart from null, defaults apply, and one value stands for a list', async () => {
  const { echo: args } = await run(
    echo({
      int: undefined,
      id: null,
      filter: { since: null, extra: undefined, states: 'OPEN' },
      times: new Date(0),
    }),
  );
  expect(JSON.stringify(args)).toBe(
    '{"id":null,"times":[["1970-01-01T00:00:00.000Z"]],"filter":{"since":null,"states":["OPEN"],"size":5}}',
  );
});

test('unknown and missing input fields, and an instance of another type, are caught', () => {
  expect(thrownBy(() => open({ title: 'a', lables: [] })).cause).toBeInstanceOf(NoSuchField);
  expect(thrownBy(() => open({})).cause).toBeInstanceOf(MissingArgument);
  expect(() => open(new Label())).toThrow('Expected NewIssue, got a Label');
  expect(() => open([{ title: 'a' }])).toThrow('Expected NewIssue, got a list');
});

test('@oneOf takes exactly one field that is not null', async () => {
  expect((await run(echo({ by: { id: 1, name: undefined } }))).echo).toEqual({ by: { id: '1' } });
  for (const by of [{}, { id: null }, { id: 1, name: 'a' }])
    expect(() => echo({ by })).toThrow('exactly one field');
});

test('a loaded object goes back in without __typename, which a JSON scalar keeps', async () => {
  const { repository } = await run(
    schema.query(_ =>
      _.repository(HELLO, _ => _.primaryLanguage(_ => _.__typename.$as('label').name.color)),
    ),
  );
  const label = repository.primaryLanguage;
  expect((await run(echo({ label, json: label }))).echo).toEqual({
    label: { name: 'C', color: null },
    json: { __typename: 'Language', label: 'C', color: null },
  });
});

test('an input that holds itself ends at the limit', () => {
  const filter = { any: [] };
  filter.any.push(filter, filter);
  expect(() => echo({ filter })).toThrow(LimitError);
  expect(() => echo({ json: filter })).toThrow(LimitError);
});

test('all broken rules come in one error, with their paths and without the values', () => {
  const labels = [make(Label, { name: 'ok' }), make(Label, { name: 'x', hex: 'hunter2' })];
  const error = thrownBy(() => open(make(NewIssue, { title: 'a', labels })));
  expect(error.cause).toBeInstanceOf(ValidationFailed);
  expect(error.cause.failures.map(f => [f.path.slice(3).join('.'), f.rule])).toEqual([
    ['title', 'minLength'],
    ['labels.1.name', 'minLength'],
    ['labels.1.color', 'isHexColor'],
  ]);
  expect(error.message).toContain('(at mutation.open.input.labels[1].color)');
  expect(inspect(error, { depth: null })).not.toContain('hunter2');
});

test('the rules of a class in "types" hold for plain objects too', () => {
  const strict = Schema.fromSDL(FORGE, { types: [Label] });
  expect(() => open({ title: 'a', labels: [{ name: 'ok', color: 'red' }] }, strict)).toThrow(
    'hexadecimal color',
  );
  expect(open({ title: 'a', labels: [{ name: 'ok', color: '#f00' }] }, strict).kind).toBe(
    'mutation',
  );
});

describe('a result class', () => {
  @ObjectType('Repository')
  class Loud {
    @Field() @Transform(({ value }) => value.toUpperCase(), { toClassOnly: true }) name!: string;
    @Field() @Max(10) stargazerCount!: number;
    @Field() createdAt!: Date;
  }
  const loud = Schema.fromSDL(FORGE, { types: [DateTime, Loud] });
  const load = build => run(loud.query(_ => _.repository(HELLO, build)));

  test('has its @Transform applied, and works with instanceToPlain', async () => {
    const createdAt = new Date('2011-01-26T19:01:12Z');
    expect(instanceToPlain(await load(Loud))).toEqual({
      repository: { name: 'HELLO-WORLD', stargazerCount: 1500, createdAt },
    });
    expect(instanceToPlain(await load(_ => _.name))).toEqual({
      repository: { name: 'HELLO-WORLD' },
    });
  });

  test('has its rules run on request, on the fields that were selected', async () => {
    const [full, partial] = [await load(Loud), await load(_ => _.name)];
    expect(thrownBy(() => validateResult(full)).failures).toMatchObject([
      { path: ['repository', 'stargazerCount'], rule: 'max' },
    ]);
    expect(validateResult(partial)).toBe(partial);
  });
});
