import { builtins } from './node-builtins';
import { withRequire } from './node-require';
import type { Files } from './platform';

type Picomatch = (glob: string, options: object) => (path: string) => boolean;

/** A search below one folder. Its paths are relative to that, with forward slashes. */
interface Search {
  readonly depth: number;
  enters(name: string): boolean;
  takes(path: string): boolean;
}

export const findFiles: Files['find'] = async (path, inFolder) => {
  const { dirname, relative, sep } = builtins.path();
  const stats = await statOf(path);
  if (stats?.isDirectory()) {
    return walk(path, {
      depth: Infinity,
      enters: name => name !== 'node_modules' && name[0] !== '.',
      takes: file => inFolder.test(file),
    });
  }
  if (stats) return [path];

  // Existing folders are not part of the pattern, even if they are called "[id]" or "a (copy)".
  let base = dirname(path);
  while (base !== dirname(base) && !(await statOf(base))) base = dirname(base);
  const glob = relative(base, path).replaceAll(sep, '/');
  if (!/[*?[{]|[+@!]\(/.test(glob)) return [path];
  const picomatch: Picomatch = withRequire(() => require('picomatch'));
  return walk(base, {
    depth: glob.includes('**') ? Infinity : glob.split('/').length,
    enters: name =>
      name === 'node_modules' ? glob.includes(name) : name[0] !== '.' || /(^|[/{,])\./.test(glob),
    takes: picomatch(glob, { nonegate: true, posix: true }),
  });
};

export const distinctFiles: Files['distinct'] = async paths => {
  const { resolve, sep } = builtins.path();
  // By code unit, since the order of a listing or a shell depends on the system and its language.
  const sorted = paths
    .map(path => ({ path, key: resolve(path).replaceAll(sep, '/') }))
    .sort((a, b) => +(a.key > b.key) - +(a.key < b.key));
  const byTarget = new Map<string, string>();
  for (const { path, key } of sorted) {
    const target = await builtins
      .fs()
      .realpath(path)
      .catch(() => key);
    if (!byTarget.has(target)) byTarget.set(target, path);
  }
  return [...byTarget.values()];
};

/** A folder that cannot be listed is an error, where glob libraries would leave its files out. */
async function walk(base: string, search: Search): Promise<string[]> {
  const { readdir, realpath } = builtins.fs();
  const { join } = builtins.path();
  const found: string[] = [];
  const visit = async (prefix: string, outer: readonly string[]): Promise<void> => {
    const folder = join(base, prefix);
    const real = await realpath(folder);
    // A link may lead back up.
    if (outer.includes(real)) return;
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (!search.enters(entry.name)) continue;
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? await statOf(path) : entry;
      if (!target?.isDirectory()) {
        if (search.takes(prefix + entry.name)) found.push(path);
      } else if (outer.length + 1 < search.depth) {
        await visit(`${prefix}${entry.name}/`, [...outer, real]);
      }
    }
  };
  await visit('', []);
  return found;
}

function statOf(path: string): Promise<{ isDirectory(): boolean } | undefined> {
  const { stat } = builtins.fs();
  return stat(path).catch(() => undefined);
}
