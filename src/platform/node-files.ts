import type { Stats } from 'node:fs';
import { builtins } from './node-builtins';
import { distinctFiles, findFiles } from './node-find';
import { parseUtf8Json } from './node-utf8-json';
import type { Files } from './platform';

export const nodeFiles: Files = {
  pathOf: url => builtins.url().fileURLToPath(url),
  find: findFiles,
  distinct: distinctFiles,
  read: path => builtins.fs().readFile(path),
  write: writeAtomically,
  parseJson: parseUtf8Json,
};

/** Writes through a symbolic link, and keeps the file's mode and, if allowed, its owner. */
async function writeAtomically(file: string, text: string): Promise<void> {
  const { realpath, stat, writeFile } = builtins.fs();
  const old = await stat(file).catch(ifMissing);
  // A pipe or a device must not be replaced, and a folder gets its own error this way.
  if (old && !old.isFile()) await writeFile(file, text);
  else await replace(old ? await realpath(file) : await endOfLinks(file), text, old);
}

async function replace(target: string, text: string, old?: Stats): Promise<void> {
  const { open, rename, rm } = builtins.fs();
  const { dirname, join } = builtins.path();
  // Beside the target, since a rename is atomic only within one file system.
  const draft = join(dirname(target), `.snugql-${crypto.randomUUID()}.tmp`);
  const handle = await open(draft, 'wx', old?.mode);
  try {
    try {
      await handle.writeFile(text);
      if (old) {
        // Only root may give a file away, and some file systems have no owners or modes.
        await handle.chown(old.uid, old.gid).catch(() => undefined);
        await handle.chmod(old.mode).catch(() => undefined);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Where a file that does not exist yet belongs: `realpath` cannot follow a link to nothing. */
async function endOfLinks(file: string): Promise<string> {
  const { readlink, realpath } = builtins.fs();
  const { basename, dirname, join, resolve } = builtins.path();
  const folder = await realpath(dirname(file));
  const link = await readlink(file).catch(() => undefined);
  return link === undefined ? join(folder, basename(file)) : endOfLinks(resolve(folder, link));
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}
