import { inspect } from 'node:util';
import fc from 'fast-check';
import { buildSchema, graphqlSync } from 'graphql';
import { HttpResponse, LoadError, Schema, execute } from 'snugql';
import { useServers } from '../../support/http-server';
import { DIRECTIVES, all } from '../live/api';

const serve = useServers();
const SDL = `
  type R { id: Int!, note: String }
  type Other { id: Int }
  union Any = R | Other
  type Box { must: R!, may: R, loose: [R], tight: [R!], grid: [[Int!]]!, any: [Any] }
  type Query { join: R!, box: Box, boxes: [Box!]!, echo(text: String): R! }
  type Subscription { box: Box }
`;
const schema = Schema.fromSDL(SDL + DIRECTIVES);
const ALL = { errorPolicy: 'all' } as const;
const at = (...path: unknown[]) => ({ message: 'Denied', path });

const load = (text: string, data: unknown, errors: unknown[], variables = {}): any =>
  schema
    .operation(text, variables, ALL)
    .load(new HttpResponse(200, JSON.stringify({ data, errors })));

function failure(...args: Parameters<typeof load>): LoadError {
  try {
    load(...args);
  } catch (error) {
    return error as LoadError;
  }
  throw new Error('Expected a failure');
}

test.each([
  ['at it', at('j')],
  ['into it', at('j', 'id')],
  ['nowhere', { message: 'Denied' }],
  ['nowhere, with a null path', { message: 'Denied', path: null }],
])('a null at the root takes all data with it, for an error that points %s', (_where, error) => {
  expect(load('{ j: join { id } }', { j: null }, [error])).toEqual({ data: null, errors: [error] });
});

test("a union's member is judged by its own type, and an index may be text", () => {
  const any = [
    { __typename: 'R', id: null },
    { __typename: 'Other', o: null },
  ];
  const text = '{ box { any { ... on R { id } ... on Other { o: id } } } }';
  const errors = [at('box', 'any', '0', 'id'), at('box', 'any', 1, 'o')];

  expect(load(text, { box: { any } }, errors).data).toEqual({ box: { any: [null, any[1]] } });
});

test('nulls end up where graphql-js puts them', () => {
  const text = `{ box { ...B } boxes { ...B } }
    fragment B on Box { must { id note } may { id } loose { id } tight { id } grid }`;
  const orNull = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 12 });
  const list = <T>(item: fc.Arbitrary<T>) => orNull(fc.array(item, { maxLength: 2 }));
  const id = orNull(fc.nat(9));
  const r = orNull(fc.record({ id }));
  const must = orNull(fc.record({ id, note: fc.constant(null) }));
  const box = orNull(
    fc.record({ must, may: r, loose: list(r), tight: list(r), grid: list(list(id)) }),
  );
  const nulls = (value: any, path: unknown[]): object[] =>
    value === null
      ? [at(...path)]
      : Object.entries(value).flatMap(([key, item]) => nulls(item, [...path, key]));
  const reference = buildSchema(SDL);

  fc.assert(
    fc.property(fc.record({ box, boxes: list(box) }), data => {
      const expected = graphqlSync({ schema: reference, source: text, rootValue: data }).data;

      expect(load(text, data, nulls(data, [])).data).toEqual(expected);
      expect(load(text, data, [{ message: 'Denied' }]).data).toEqual(expected);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('a null that no error explains is a LoadError', () => {
  const error = failure('{ join { id } }', { join: null }, []);

  expect(error).toBeInstanceOf(LoadError);
  expect(error.errors).toBeUndefined();
});

test.each([
  ['a null elsewhere', { echo: null, box: null }],
  ['a wrong type', { echo: { id: 'x' }, box: null }],
  ['a missing field', { box: null }],
])("a LoadError for %s has the server's errors, and logs no value", (_what, data) => {
  const errors = [{ message: 'Denied for hunter2hunter2', path: ['box'] }];
  const text = 'query ($t: String) { echo(text: $t) { id } box { grid } }';

  const error = failure(text, data, errors, { t: 'hunter2hunter2' });

  expect(error).toBeInstanceOf(LoadError);
  expect(error.errors).toEqual(errors);
  expect(error.message).toMatch(/^Cannot load echo.* also reported: Denied for .* \(at box\)$/);
  expect(inspect(error)).toContain('Denied for');
  expect(inspect(error)).not.toContain('hunter2');
});

test('a null is carried in an event, and in a deferred part', async () => {
  const errors = [at('box', 'may', 'id')];
  const payloads = [
    { data: { box: { may: { id: null } } }, errors },
    { data: { box: {} }, hasNext: true },
    { incremental: [{ path: ['box'], data: { may: { id: null } }, errors }], hasNext: false },
  ];
  const { url } = await serve((_, response) =>
    response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .end(
        `${payloads.map(item => `data: ${JSON.stringify(item)}\n\n`).join('')}event: complete\n\n`,
      ),
  );
  const boxes = schema.subscription(_ => _.box(_ => _.$defer(_ => _.may(_ => _.id))), ALL);
  const event = { data: { box: { may: null } }, errors };

  expect(await all(execute(boxes, { url }))).toEqual([event, event]);
});
