import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type PageName, buildOf } from './site';

/** The path of each script in a page's build. */
export function scriptsOf(page: PageName): string[] {
  const files = readdirSync(join(buildOf(page), 'assets'));
  return files.filter(file => file.endsWith('.js')).map(file => `/assets/${file}`);
}

/** The installed files whose code is in the scripts at `paths`, such as `axios/lib/axios.js`. */
export function modulesIn(page: PageName, paths: string[]): string[] {
  return paths
    .map(path => join(buildOf(page), `${path}.map`))
    .filter(map => existsSync(map))
    .flatMap(map => JSON.parse(readFileSync(map, 'utf8')).sources as string[])
    .flatMap(source => /.*node_modules\/(.*)/.exec(source)?.[1] ?? []);
}

export function packagesIn(page: PageName, paths: string[]): string[] {
  return [...new Set(modulesIn(page, paths).map(file => file.split('/')[0]))].sort();
}
