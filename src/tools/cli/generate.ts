import { readFile } from 'node:fs/promises';
import type { Registry } from '../../graphql/registry/registry';
import { writeAtomically } from '../../graphql/sources/file-access';
import { mentionsIn } from '../codegen/mentions';
import { chooseScalars, leftUnknown, type ScalarFlags } from '../codegen/scalar-choices';
import { likelyScopes, withScopes } from '../codegen/scope-choices';
import { makeFolderFor, type WriteOptions } from './commands';
import { EXIT } from './exit-codes';
import { moduleFiles } from './module-files';
import { pollFiles, stateOf } from './poll-files';
import { findProgramFiles, readProgram } from './program-files';
import { filesOfSource, loadSource } from './source';
import { type Output, printLine, type Terminal } from './terminal';

export interface GenerateOptions extends WriteOptions, ScalarFlags {
  readonly for?: readonly string[];
  readonly scope?: readonly string[];
  readonly watch?: boolean;
  readonly check?: boolean;
}

/** Writes, checks or watches a module, and returns the exit code. Only `signal` ends a watch. */
export async function generate(
  sources: readonly string[],
  options: GenerateOptions,
  { stdout, stderr }: Terminal,
  log: Output,
  signal?: AbortSignal,
): Promise<number> {
  // Before the schema is read, so that a watch misses no change.
  let schemaState = await stateOf(await filesOfSource(sources));
  let { registry } = await loadSource(sources, options, log);
  const render = async (): Promise<Map<string, string>> => {
    const texts = options.for && (await readProgram(options.for, await filesOfSource(sources)));
    const scalars = chooseScalars(registry, options);
    return moduleFiles(
      options.output,
      withScopes(registry, options.scope),
      scalars,
      texts && mentionsIn(texts),
    );
  };

  const first = await render();
  if (options.check) {
    const stale = await outdated(first);
    for (const [file] of stale) {
      printLine(stdout, `${file} is stale. Run this command without --check to generate it again.`);
    }
    if (!stale.length) printLine(log, `${options.output} is up to date.`);
    return stale.length ? EXIT.findings : EXIT.done;
  }
  await write(options.watch ? await outdated(first) : first, log);
  adviseOnScalars(registry, options, log);
  adviseOnScopes(registry, options, log);
  if (!options.watch) return EXIT.done;

  // Watch the generated module too, since a git checkout may replace it.
  const watched = async (): Promise<string[]> => [
    ...first.keys(),
    ...(await filesOfSource(sources)),
    ...(await findProgramFiles(options.for ?? [])),
  ];
  const update = async (): Promise<void> => {
    const state = await stateOf(await filesOfSource(sources));
    if (state !== schemaState) ({ registry } = await loadSource(sources, options, log));
    schemaState = state;
    // A file that is written anew with the same text would make a dev server reload.
    await write(await outdated(await render()), log);
  };
  printLine(log, 'Watching for changes');
  const report = (error: Error): void => printLine(stderr, `snugql: ${error.message}`);
  await pollFiles(watched, () => update().catch(report), signal);
  return EXIT.done;
}

async function write(texts: Iterable<[string, string]>, log: Output): Promise<void> {
  for (const [file, text] of texts) {
    await makeFolderFor(file);
    await writeAtomically(file, text);
    printLine(log, `Wrote ${file}`);
  }
}

async function outdated(texts: ReadonlyMap<string, string>): Promise<[string, string][]> {
  const stale: [string, string][] = [];
  for (const [file, text] of texts) {
    const present = await readFile(file, 'utf8').catch(() => '');
    // git may have checked it out with the line ends of Windows.
    if (present.replaceAll('\r\n', '\n') !== text) stale.push([file, text]);
  }
  return stale;
}

function adviseOnScalars(registry: Registry, options: ScalarFlags, log: Output): void {
  const unknown = leftUnknown(registry, chooseScalars(registry, options));
  if (!unknown.length) return;
  printLine(log, `Scalars left unknown: ${unknown.join(', ')}`);
  const flags = options.scalars ? '' : '--scalars common for the well-known ones, or ';
  printLine(log, `To type them, pass ${flags}--scalar Name=Kind. See snugql generate --help.`);
}

function adviseOnScopes(registry: Registry, { scope = [] }: GenerateOptions, log: Output): void {
  const likely = likelyScopes(registry).filter(name => !scope.includes(name));
  if (!likely.length) return;
  printLine(log, `Likely scopes: ${likely.join(', ')}`);
  printLine(
    log,
    `If one changes the values beneath it, pass --scope ${likely[0]}, so that a store keeps them apart.`,
  );
}
