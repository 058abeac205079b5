import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LINK = /(?:\]\(|<img src=")(?!https?:)([^)#"]*)(?:#([^)]*))?[)"]/g;

const anchorsOf = (file: string) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The relative links and images in a Markdown file whose file or heading does not exist. */
export function brokenLinks(page: string): string[] {
  const prose = readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');
  return [...prose.matchAll(LINK)]
    .filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    })
    .map(([link]) => link);
}
