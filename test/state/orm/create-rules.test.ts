import { Transform } from 'class-transformer';
import { IsArray, IsDate, IsUUID, Max, MinDate, MinLength, ValidateBy } from 'class-validator';
import { inspect } from 'node:util';
import {
  defineRepository,
  EntityManager,
  Field,
  InputType,
  ObjectType,
  ValidationFailed,
} from 'snugql';
import { Store } from 'snugql/store';
import { Place } from '../support/board';
import { ManualServer } from '../support/manual-server';

const SDL = `
  scalar DateTime
  type Place { city: String!, room: Int! }
  type Issue { id: ID!, title: String!, priority: Int, due: DateTime, code: String, slug: String, place: Place }
  type Payload { issue: Issue }
  input PlaceInput { city: String! }
  input NoteInput { slug: String }
  input IssueInput { title: String, priority: Int, due: DateTime, code: String, place: PlaceInput, note: NoteInput }
  input Wrapper { clientMutationId: String, issue: IssueInput }
  type Query { issue(id: ID!): Issue }
  type Mutation {
    create(input: IssueInput!): Payload
    flat(title: String, priority: String): Payload
    wrapped(input: Wrapper!): Payload
    many(objects: [IssueInput!]!): Payload
    label(title: String): ID
  }`;

@InputType('IssueInput')
class NewIssue {
  @Field() @MinLength(5) title: string;
}

describe.each(['manager', 'store'])("a %s's create", view => {
  function start(build: (_, Row) => unknown) {
    const isSlug = { name: 'isSlug', validator: { validate: text => text.startsWith('/') } };
    @ObjectType('Issue')
    class Row {
      @Field() @IsUUID() id: string;
      @Field() @MinLength(3) title: string;
      @Field({ name: 'priority' }) @Max(4) rank: number;
      @Field() @IsDate() @MinDate(new Date('2020-01-01')) due: Date;
      @Field() @Transform(({ value }) => value?.split('-')) @IsArray() code: string[];
      @Field() @ValidateBy(isSlug) slug: string;
      @Field(() => Place) place: Place;
    }
    const made = { issue: { id: '1', title: 'Made' } };
    const root = { create: made, flat: made, wrapped: made, many: made, label: '1' };
    const server = new ManualServer(SDL, root, { scalars: 'common' });
    const { schema, executor } = server;
    const Rows = defineRepository(Row, { create: () => schema.mutation(_ => build(_, Row)) });
    const owner =
      view === 'store' ? new Store(schema, executor) : new EntityManager(schema, executor);
    return { server, creating: (owner as any).repository(Rows).create() };
  }
  const call = (field: string, args: object) => (_, Row) => _[field](args, _ => _.issue(Row));

  test.each<[string, string, object, string]>([
    ['an input', 'create', { input: { title: 'qz' } }, 'Row.title'],
    ['a renamed property', 'create', { input: { priority: 5 } }, 'Row.rank'],
    ['a Date', 'create', { input: { due: new Date(0) } }, 'Row.due'],
    ['a part', 'create', { input: { place: { city: 'q' } } }, 'Row.place.city'],
    ['an argument', 'flat', { title: 'qz' }, 'Row.title'],
    ['a wrapped input', 'wrapped', { input: { issue: { title: 'qz' } } }, 'Row.title'],
    ['a list of inputs', 'many', { objects: [{ title: 'qz' }] }, 'Row.title'],
  ])('sends nothing if %s breaks a rule of the class', async (_, field, args, place) => {
    const { server, creating } = start(call(field, args));
    const error = await creating.catch(thrown => thrown);
    expect(error).toBeInstanceOf(ValidationFailed);
    expect(error.failures.map(({ path }) => path.join('.'))).toEqual([place]);
    expect(inspect(error)).not.toContain('qz');
    expect(server.sent).toEqual([]);
  });

  test.each<[string, (_, Row) => unknown]>([
    ['what it leaves to the server', call('create', { input: {} })],
    ['a date as text', call('create', { input: { due: '2030-01-01T00:00:00Z' } })],
    ['a property with a transform', call('create', { input: { code: 'X-1' } })],
    ['an argument of another type', call('flat', { priority: 'high' })],
    ["another object's input", call('create', { input: { note: { slug: 'x' } } })],
    ['another mutation', (_, Row) => call('flat', {})(_.label({ title: 'x' }), Row)],
  ])('does not refuse %s', async (_, build) => {
    expect((await start(build).creating).title).toBe('Made');
  });

  test('runs the rules of an input class too', async () => {
    const input = Object.assign(new NewIssue(), { title: 'four' });
    const error = await start(call('create', { input })).creating.catch(thrown => thrown);
    expect(error.cause).toBeInstanceOf(ValidationFailed);
  });
});
