// The files that `--for` stands for.
import { readFile, realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { SchemaError } from '../../graphql/registry/errors';
import { fileFailure } from '../../graphql/sources/file-access';
import { files } from '../../platform';
import { isGeneratedText } from '../codegen/generate-module';
import { decodeSource } from './decode-source';

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro|mdx|html|graphql|gql)$/i;

/** @throws SchemaError if one of `patterns` matches no file, which is likely to be a typo. */
export async function findProgramFiles(patterns: readonly string[]): Promise<string[]> {
  const all: string[] = [];
  const leftOut = new Set<string>();
  for (const given of patterns) {
    // "!(a|b)" is a glob of its own.
    const pattern = given.replace(/^!(?!\()/, '');
    const found = await files!.find(pattern, SOURCE_FILE).catch(unreadable(pattern));
    if (pattern !== given) for (const file of found) leftOut.add(resolve(file));
    else if (found.length) all.push(...found);
    else throw new SchemaError(`--for: no file is found at ${pattern}.`);
  }
  const kept = all.filter(file => !leftOut.has(resolve(file)));
  if (patterns.length && !kept.length) throw new SchemaError('--for: every file is left out.');
  return files!.distinct(kept);
}

/**
 * The texts of the program's files. Schema files and generated modules are skipped, because they
 * mention every name.
 */
export async function readProgram(
  patterns: readonly string[],
  schemaFiles: readonly string[],
): Promise<string[]> {
  const real = (path: string): Promise<string> => realpath(path).catch(unreadable(path));
  const skipped = new Set(await Promise.all(schemaFiles.map(real)));
  const texts: string[] = [];
  for (const path of await findProgramFiles(patterns)) {
    if (skipped.has(await real(path))) continue;
    const text = decodeSource(await readFile(path).catch(unreadable(path)));
    if (!isGeneratedText(text)) texts.push(text);
  }
  return texts;
}

function unreadable(path: string): (cause: NodeJS.ErrnoException) => never {
  return cause => {
    throw new SchemaError(`Cannot read ${cause.path ?? path}: ${fileFailure(cause)}.`, { cause });
  };
}
