import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../package/run';

export const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'))
    .filter(file => file.endsWith('.md'))
    .map(file => `docs/${file}`),
];

/** Each TypeScript block, named for its page and line. A text block right after it is its output. */
export const blocks = pages.flatMap(page => {
  const text = readFileSync(join(checkout, page), 'utf8');
  const found = text.matchAll(
    /^```(ts|tsx|typescript)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm,
  );
  return [...found].map(({ 1: language, 2: code, 3: output, index }) => {
    const line = text.slice(0, index).split('\n').length;
    const extension = language === 'tsx' ? 'tsx' : 'ts';
    return { file: `${page.replace(/^docs\/|\.md$/g, '')}-${line}.${extension}`, code, output };
  });
});
