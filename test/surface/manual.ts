import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../package/run';

export interface Block {
  readonly file: string;
  readonly code: string;
  readonly output: string | undefined;
}

const RECIPES = 'docs/recipes.md';

export const pagesIn = (root: string) => [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter(file => file.endsWith('.md'))
    .map(file => `docs/${file}`),
];

/** Each TypeScript block, named for its page and line. A text block right after it is its output. */
export const blocksIn = (root: string): Block[] =>
  pagesIn(root).flatMap(page => {
    if (page === RECIPES) return [];
    const text = readFileSync(join(root, page), 'utf8');
    const found = text.matchAll(
      /^```(ts|tsx|typescript)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm,
    );
    return [...found].map(({ 1: language, 2: code, 3: output, index }) => {
      const line = text.slice(0, index).split('\n').length;
      const extension = language === 'tsx' ? 'tsx' : 'ts';
      return { file: `${page.replace(/^docs\/|\.md$/g, '')}-${line}.${extension}`, code, output };
    });
  });

export const pages = pagesIn(checkout);
export const blocks = blocksIn(checkout);

const codeIn = (text: string, language: string) =>
  [...text.matchAll(new RegExp('^```' + language + '\n([^]*?)^```', 'gm'))]
    .map(([, code]) => code)
    .join('\n');

/**
 * Each recipe by its heading, with its TypeScript blocks joined into one program. They are not in
 * `blocks`, as each needs its own module and server.
 */
export const recipes = new Map(
  readFileSync(join(checkout, RECIPES), 'utf8')
    .split(/^## /m)
    .slice(1)
    .map(text => [text.split('\n')[0], { command: codeIn(text, 'sh'), code: codeIn(text, 'ts') }]),
);
