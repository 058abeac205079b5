import { files } from '../../platform';
import { SchemaError } from '../registry/errors';

const CAUSES = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of its path is not a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['ELOOP', 'its links form a loop'],
]);

/** The extensions that mean SDL. */
export const SDL_FILE = /\.(graphqls?|gql|sdl)$/i;

/** The files that some paths of files, folders and globs stand for. Each must give at least one. */
export async function findSchemaFiles(paths: readonly string[]): Promise<string[]> {
  const all: string[] = [];
  for (const path of paths) {
    const found = await files!.find(path, SDL_FILE).catch((cause: NodeJS.ErrnoException) => {
      throw new SchemaError(`Cannot read ${cause.path ?? path}: ${fileFailure(cause)}.`, { cause });
    });
    if (!found.length) {
      const rule =
        'A glob must match a file, and a folder hold a .graphql, .graphqls, .gql or .sdl';
      throw new SchemaError(`No schema file is found at ${path}. ${rule} file.`);
    }
    all.push(...found);
  }
  return all.length > 1 ? files!.distinct(all) : all;
}

export function readFile(path: string): Promise<Uint8Array> {
  return files!.read(path).catch((cause: unknown) => {
    throw new SchemaError(`Cannot read ${path}: ${fileFailure(cause)}.`, { cause });
  });
}

/** Writes a file so that a failure or a kill leaves the old one whole. */
export function writeAtomically(path: string, text: string): Promise<void> {
  return files!.write(path, text).catch((cause: unknown) => {
    throw new SchemaError(`Cannot write ${path}: ${fileFailure(cause)}.`, { cause });
  });
}

/** Why a file operation failed, in words. Node's own message may name a temporary file. */
export function fileFailure(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code ?? '') ?? code ?? message;
}
