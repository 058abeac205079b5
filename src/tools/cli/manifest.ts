import { readFile } from 'node:fs/promises';
import { writeAtomically } from '../../graphql/sources/file-access';
import type { DocumentFormat } from '../../graphql/wire/without-text';
import { makeFolderFor } from './commands';
import { EXIT } from './exit-codes';
import { listDocuments } from './list-documents';
import { loadModule, ModuleError } from './load-module';
import { manifestText } from './manifest-text';
import { type Output, printLine, type Terminal } from './terminal';

export interface ManifestOptions {
  readonly output: string;
  readonly format: DocumentFormat;
  readonly check?: boolean;
  readonly failOnUnlisted?: boolean;
}

/**
 * Whether `file` has the same JSON as `text`. A formatter or git may have changed its whitespace.
 */
async function holds(file: string, text: string): Promise<boolean> {
  try {
    const present: unknown = JSON.parse((await readFile(file, 'utf8')).trim());
    return JSON.stringify(present) === JSON.stringify(JSON.parse(text));
  } catch {
    return false;
  }
}

/** Writes or checks the list of what the modules' exports send, and gives the exit code. */
export async function manifest(
  files: readonly string[],
  { output, format, check, failOnUnlisted }: ManifestOptions,
  { stdout }: Terminal,
  log: Output,
): Promise<number> {
  const modules: unknown[] = [];
  for (const file of files) modules.push(await loadModule(file));
  const { plans, unlisted, unfindable } = listDocuments(modules);
  for (const text of unlisted) printLine(stdout, `unlisted  ${text}`);
  if (unfindable.length)
    printLine(
      log,
      `No root field finds these classes, so they need no document: ${unfindable.join(', ')}`,
    );
  // An empty manifest would have the server refuse everything.
  if (!plans.length) throw new ModuleError(`No document is found in ${files.join(', ')}.`);

  const text = manifestText(plans, format);
  const count = `${plans.length} document${plans.length > 1 ? 's' : ''}`;
  if (!check) {
    await makeFolderFor(output);
    await writeAtomically(output, text);
    printLine(log, `Wrote ${count} to ${output}`);
  } else if (await holds(output, text)) printLine(log, `${output} is up to date, with ${count}.`);
  else {
    printLine(stdout, `${output} is stale. Run this command without --check to write it again.`);
    return EXIT.findings;
  }
  return failOnUnlisted && unlisted.length ? EXIT.findings : EXIT.done;
}
