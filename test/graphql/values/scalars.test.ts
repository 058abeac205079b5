import { inspect } from 'node:util';
import {
  EnumBase,
  type EnumInfo,
  EnumType,
  execute,
  HttpResponse,
  InvalidArgumentType,
  Scalar,
  Schema,
} from 'snugql';
import { DateTime, FORGE, forgeResolvers, HELLO, thrownBy, URI } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const withTypes = (...types) => Schema.fromSDL(FORGE, { types });
const schema = withTypes(DateTime, URI);
const run = query => execute<any>(query, { url: server.url });
const echo = async (args, of = schema) => (await run(of.query(_ => _.echo(args)))).echo;
const EPOCH = '1970-01-01T00:00:00.000Z';

describe('scalars', () => {
  test('are dumped in lists, nested lists and input objects, and null is passed over', async () => {
    const at = new Date(0);
    expect(
      await echo({
        at: null,
        times: [[at, null], null],
        filter: { any: [{ since: at }] },
        url: new URI('a:b'),
      }),
    ).toEqual({
      at: null,
      times: [[EPOCH, null], null],
      filter: { any: [{ since: EPOCH, size: 5 }], size: 5 },
      url: 'a:b',
    });
  });

  test('are loaded in nested lists, under aliases and in mutations, and null is passed over', async () => {
    const { repository } = await run(
      schema.query(_ => _.repository(HELLO, _ => _.$as('p').pushes.archivedAt)),
    );
    expect(repository).toEqual({ p: [[new Date('2020-01-01'), null], null, []], archivedAt: null });
    expect(await run(schema.mutation(_ => _.touch({ at: new Date(5) })))).toEqual({
      touch: new Date(5),
    });
  });

  test('with one direction refuse the other', async () => {
    @Scalar({ name: 'DateTime', load: (s: string) => s.length })
    class LoadOnly {}
    @Scalar({ name: 'URI', dump: String })
    class DumpOnly {}
    const oneWay = withTypes(LoadOnly, DumpOnly);
    expect(() => oneWay.query(_ => _.echo({ at: 1 }))).toThrow(
      'DateTime cannot be dumped: the declaration of LoadOnly has no "dump" (at query.echo.at)',
    );
    expect(() => oneWay.query(_ => _.repository(HELLO, _ => _.url))).toThrow(
      'URI cannot be loaded: the declaration of DumpOnly has no "load"',
    );
    expect(await run(oneWay.query(_ => _.echo({ url: 5 }).rateLimit(_ => _.resetAt)))).toEqual({
      echo: { url: '5' },
      rateLimit: { resetAt: 24 },
    });
  });

  test('refuse a value by throwing in dump, and the value is not shown', () => {
    @Scalar({
      name: 'URI',
      dump: (text: string) => {
        throw new RangeError(`${text} is not https`);
      },
    })
    class Https {}
    const error = thrownBy(() => withTypes(Https).query(_ => _.echo({ url: 'ftp://hunter2' })));
    expect(error.cause).toBeInstanceOf(InvalidArgumentType);
    expect(error.message).toBe('URI refused the value: *** is not https (at query.echo.url).');
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
    expect(thrownBy(() => schema.query(_ => _.echo({ at: 5 }))).cause.cause).toBeInstanceOf(
      TypeError,
    );
  });

  test('that are built in can be overridden by name', async () => {
    @Scalar({ name: 'ID', load: (id: string) => ({ id }), dump: ({ id }) => id })
    class Id {}
    expect(
      (await run(withTypes(Id).query(_ => _.node({ id: { id: 'I1' } }, _ => _.id)))).node.id,
    ).toEqual({ id: 'I1' });
  });

  test('that are built in take what the specification allows', async () => {
    expect(await echo({ int: -(2 ** 31), float: 3, id: 12, flag: false, string: '' })).toEqual({
      int: -(2 ** 31),
      float: 3,
      id: '12',
      flag: false,
      string: '',
    });
  });

  test.each([
    ['int', 2 ** 31],
    ['int', 1.5],
    ['int', '1'],
    ['float', NaN],
    ['float', Infinity],
    ['float', '1'],
    ['id', 1.5],
    ['id', 2 ** 60],
    ['id', true],
    ['flag', 0],
    ['string', 1],
    ['json', () => 1],
    ['json', { a: [NaN] }],
    ['json', new Map()],
    ['json', new Date(NaN)],
  ])('refuse %s: %p', (name, value) => {
    expect(thrownBy(() => schema.query(_ => _.echo({ [name]: value }))).cause).toBeInstanceOf(
      InvalidArgumentType,
    );
  });

  test('that are undeclared pass any JSON through', async () => {
    const json = { __typename: 'kept', 'not a name': [1, null, { deep: true }], empty: {} };
    expect(await echo({ json })).toEqual({ json });
  });
});

describe('enums', () => {
  const states = _ => _.repository(HELLO, _ => _.issues(_ => _.state));

  test('load as their names, and are checked on the way out', async () => {
    expect((await run(schema.query(states))).repository.issues).toEqual([{ state: 'OPEN' }]);
    expect(() => schema.query(_ => _.echo({ state: 'open' }))).toThrow(
      'Expected a value of State (OPEN, CLOSED) (at query.echo.state). Did you mean "OPEN"?',
    );
  });

  test('load a value that the server added later', () => {
    const reply = new HttpResponse(200, '{"data":{"repository":{"issues":[{"state":"DRAFT"}]}}}');
    expect(schema.query(states).load(reply).repository.issues[0].state).toBe('DRAFT');
  });

  test('follow @EnumBase, unless an @EnumType overrides it', async () => {
    @EnumBase()
    class Tagged {
      static separator = '.';
      static load(value: string, { name, values }: EnumInfo) {
        return [name, values.indexOf(value)].join(this.separator);
      }
      static dump(value: string) {
        return value.toUpperCase();
      }
    }
    @EnumType({ dump: (up: boolean) => (up ? 'ASC' : 'DESC') })
    class Order {}
    const custom = withTypes(Tagged, Order);
    expect(await echo({ state: 'closed', order: false }, custom)).toEqual({
      state: 'CLOSED',
      order: 'DESC',
    });
    expect((await run(custom.query(states))).repository.issues).toEqual([{ state: 'State.0' }]);
    expect(() => custom.query(_ => _.echo({ state: 'gone' }))).toThrow('Expected a value of State');
  });
});
