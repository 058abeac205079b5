import type { Stats } from 'node:fs';
import { open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { SchemaError } from '../registry/errors';
import { fileFailure } from './file-failure';

/**
 * Writes a file so that a failure or a kill leaves the old one whole. A link stays a link, and
 * the file keeps its mode and, where that is allowed, its owner.
 */
export async function writeAtomically(file: string, text: string): Promise<void> {
  try {
    const old = await stat(file).catch(ifMissing);
    // A pipe or a device must not be replaced, and a folder gets its own error this way.
    if (old && !old.isFile()) await writeFile(file, text);
    else await replace(old ? await realpath(file) : await endOfLinks(file), text, old);
  } catch (cause) {
    throw new SchemaError(`Cannot write ${file}: ${fileFailure(cause)}.`, { cause });
  }
}

async function replace(target: string, text: string, old?: Stats): Promise<void> {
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
  const folder = await realpath(dirname(file));
  const link = await readlink(file).catch(() => undefined);
  return link === undefined ? join(folder, basename(file)) : endOfLinks(resolve(folder, link));
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}
