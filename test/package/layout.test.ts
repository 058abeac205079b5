import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { layoutFaults } from './layout';
import { checkout } from './run';

test('imports in src point down the layout', () => {
  const src = join(checkout, 'src');
  const files = readdirSync(src, { recursive: true, encoding: 'utf8' })
    .filter(file => file.endsWith('.ts'))
    .map(file => file.replaceAll(sep, '/'));

  expect(files).toContain('http.ts');
  expect(files.flatMap(f => layoutFaults(f, readFileSync(join(src, f), 'utf8')))).toEqual([]);
});

describe('the layout check', () => {
  test.each([
    ['http/a.ts', `import { b } from '../query/b'`],
    ['http/a.ts', `import type { B } from '../query/b'`],
    ['http/a.ts', `import '../query/b'`],
    ['http/a.ts', `import b = require('../query/b')`],
    ['http/a.ts', `export { b } from '../query/b'`],
    ['http/a.ts', `const load = () => import('../query/b')`],
    ['http/a.ts', `const load = () => require('../query/b')`],
    ['http/a.ts', `type B = import('../query/b').B`],
    ['http/deep/a.ts', `import { b } from '../../query/b'`],
    ['query/a.ts', `import { GET } from '../http'`],
    ['query/a.ts', `import { GET } from 'snugql/http'`],
    ['orm/a.ts', `import { Schema } from '../schema/schema'`],
    ['orm/a.ts', `import type { Schema, Other } from '../schema/schema'`],
    ['live/a.ts', `import type { Schema } from '../schema/schema'`],
    ['unlisted/a.ts', `export const a = 1`],
  ])('refuses %s with %s', (file, text) => {
    expect(layoutFaults(file, text)).toEqual([expect.stringContaining(file)]);
  });

  test.each([
    ['query/a.ts', `import { b } from './b'`],
    ['query/a.ts', `import { b } from '../http/b'`],
    ['clients/a.ts', `import { b } from '../executor/b'`],
    ['clients/a.ts', `import axios from 'axios'`],
    ['orm/a.ts', `import type { Schema } from '../schema/schema'`],
    ['index.ts', `export { b } from './cli/b'`],
  ])('allows %s with %s', (file, text) => {
    expect(layoutFaults(file, text)).toEqual([]);
  });
});
