import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../package/run';
import { brokenLinks } from './links';
import { pages } from './manual';

test.each([...pages, 'test/README.md'])('every link in %s leads somewhere', page => {
  expect(brokenLinks(join(checkout, page))).toEqual([]);
});

test('the README lists every page', () => {
  const readme = readFileSync(join(checkout, 'README.md'), 'utf8');
  expect(pages.filter(page => !readme.includes(`(${page})`))).toEqual(['README.md']);
});
