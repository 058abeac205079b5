import { defineScalar, HttpResponse, Schema } from 'snugql';

// More than the build has copies of its object loader, and more fields than a copy unrolls.
const SHAPES = 30;
const FIELDS = 20;
const ROWS = 2100;

const KINDS: [type: string, valueOf: (n: number) => unknown][] = [
  ['String!', n => `text ${n}`],
  ['Int', n => (n % 3 ? n : null)],
  ['[Int!]!', n => [n, n + 1]],
  ['OneWay!', n => `one way ${n}`],
];

const names = Array.from({ length: FIELDS }, (_, i) => `field${i}`);
const kindOf = (field: number) => KINDS[field % KINDS.length];
const fields = names.map((name, i) => `${name}: ${kindOf(i)[0]}`).join(' ');
const SDL = `scalar OneWay type Query { rows: [Row!]! } type Row { ${fields} }`;

const rows = Array.from({ length: ROWS }, (_, row) =>
  Object.fromEntries(names.map((name, i) => [name, kindOf(i)[1](row * FIELDS + i)])),
);

/** Loads `rows` with a loader of its own, and then a reply whose second row lacks a field. */
function loadAnew(lacking: string) {
  let lastStack = '';
  const OneWay = defineScalar('OneWay', {
    load(text: string) {
      if (text === rows[ROWS - 1].field3) lastStack = new Error().stack!;
      return text;
    },
  });
  const query = Schema.fromSDL(SDL, { types: [OneWay] }).query(_ =>
    _.rows(_ => names.reduce((all: any, name) => all[name], _)),
  );
  const load = (rows: object[]): any =>
    query.load(new HttpResponse(200, JSON.stringify({ data: { rows } })));
  const isRight = JSON.stringify(load(rows).rows) === JSON.stringify(rows);
  let path: unknown[] = [];
  try {
    load([rows[0], { ...rows[1], [lacking]: undefined }]);
  } catch (error: any) {
    path = error.path;
  }
  return {
    isRight: isRight && path.join() === `rows,1,${lacking}`,
    hadCopy: lastStack.includes('object-loaders'),
  };
}

export async function largeReplyJob(): Promise<{ right: number; withCopies: number }> {
  const outcomes = Array.from({ length: SHAPES }, (_, i) => loadAnew(names[i % FIELDS]));
  return {
    right: outcomes.filter(({ isRight }) => isRight).length,
    withCopies: outcomes.filter(({ hadCopy }) => hadCopy).length,
  };
}
