// Repeats the one item of the list in src/graphql/results/field-loader.ts, whose header says why.
import { resolve } from 'node:path';
import { Visitor, parseSync } from 'rolldown/utils';

const FILE = resolve('src/graphql/results/field-loader.ts');

/** How many fields in a process can have a copy of their own. */
const COPIES = 100;

export const repeatFieldLoader = {
  name: 'repeat-field-loader',
  transform(source, id) {
    if (id !== FILE) return null;
    const items = [];
    const visitor = { ArrayExpression: ({ elements }) => items.push(...elements) };
    new Visitor(visitor).visit(parseSync(id, source).program);
    if (items.length !== 1) this.error(`Expected one item to repeat, and found ${items.length}`);
    const [{ start, end }] = items;
    const copies = `,\n${source.slice(start, end)}`.repeat(COPIES);
    return source.slice(0, end) + copies + source.slice(end);
  },
};
