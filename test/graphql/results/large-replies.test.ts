// A loader changes the function that loads its objects once it has made many objects.
import { DateTimeScalar, HttpResponse, LoadError, Schema } from 'snugql';
import { HOT_AFTER } from '../../../src/graphql/results/object-loader';
import { thrownBy } from '../../support/forge';

const SDL = `scalar DateTime
  type Query { rows: [Row!]! }
  type Row { name: String!, size: Int, at: DateTime!, tags: [String!]! }`;

const COUNT = HOT_AFTER + 10;
const LATE = HOT_AFTER + 5;

const rowAt = i => ({
  name: `row ${i}`,
  size: i % 2 ? i : null,
  at: new Date(i * 1000).toISOString(),
  tags: [`tag ${i}`],
});

function load(change = (row, _i) => row) {
  const rows = Array.from({ length: COUNT }, (_, i) => change(rowAt(i), i));
  const schema = Schema.fromSDL(SDL, { types: [DateTimeScalar] });
  const query = schema.query(_ => _.rows(_ => _.name.size.at.tags));
  return (query.load(new HttpResponse(200, JSON.stringify({ data: { rows } }))) as any).rows;
}

test.each([
  ['in the order of the selection', row => row],
  ['in another order', row => Object.fromEntries(Object.entries(row).reverse())],
  ['among fields that were not selected', row => ({ extra: 1, ...row })],
])('every row gets its own values when its fields come %s', (_, change) => {
  const expected = Array.from({ length: COUNT }, (_, i) =>
    Object.entries({ ...rowAt(i), at: new Date(i * 1000) }),
  );

  expect(load(change).map(Object.entries)).toEqual(expected);
});

test.each([
  [{ name: undefined }, ['name']],
  [{ name: null }, ['name']],
  [{ size: 'large' }, ['size']],
  [{ at: '2024-02-30T00:00:00Z' }, ['at']],
  [{ tags: ['fine', {}] }, ['tags', 1]],
])('a late row with %p is refused, with its path', (fault, path) => {
  const error = thrownBy(() => load((row, i) => (i === LATE ? { ...row, ...fault } : row)));

  expect(error).toBeInstanceOf(LoadError);
  expect(error.path).toEqual(['rows', LATE, ...path]);
});
