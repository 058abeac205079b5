import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { UsageError } from '../../core/http/errors';
import { scaffoldModule } from '../scaffold/scaffold-module';
import { checkClasses } from './check-classes';
import { checkOperations } from './check-operations';
import { addDeclaredTypes } from './declared-types';
import { EXIT } from './exit-codes';
import { findClasses } from './find-classes';
import { findOperations } from './find-operations';
import { isTypeScript, loadModule, ModuleError } from './load-module';
import { download, loadSource, type SourceOptions } from './source';
import { type Output, printLine, type Terminal } from './terminal';

export interface WriteOptions extends SourceOptions {
  readonly output: string;
}

export interface CheckOptions extends SourceOptions {
  readonly schema: readonly string[];
  readonly failOnDeprecated?: boolean;
}

export interface ScaffoldOptions extends SourceOptions {
  readonly type: string;
  readonly module: string;
}

export async function pull(url: string, options: WriteOptions, log: Output): Promise<void> {
  const schema = await download(url, options, log);
  await makeFolderFor(options.output);
  await schema.toPath(options.output);
  printLine(log, `Wrote ${options.output}`);
}

/** Checks a module's classes and operations, prints the findings, and returns the exit code. */
export async function check(
  module: string,
  options: CheckOptions,
  { stdout, stderr }: Terminal,
): Promise<number> {
  const exports = await loadModule(module);
  const { operations, ...found } = findOperations(exports);
  const classes = findClasses([exports, found.classes]);
  if (!classes.length && !operations.length && !found.broken.length) {
    throw new ModuleError(
      `${module} exports no class with a snugql decorator, such as @ObjectType, or from $select, and no operation.`,
    );
  }
  const { definition } = (await loadSource(options.schema, options, stderr)).registry;
  const unchecked = [
    ...(isTypeScript(module) ? addDeclaredTypes(module, classes) : []),
    ...found.unchecked,
  ];
  const findings = [checkClasses(definition, classes), checkOperations(definition, operations)];
  const broken = [...findings, found].flatMap(some => some.broken);
  const deprecated = findings.flatMap(some => some.deprecated);
  for (const text of broken) printLine(stdout, `broken      ${text}`);
  for (const text of deprecated) printLine(stdout, `deprecated  ${text}`);
  for (const text of unchecked) printLine(stdout, `unchecked   ${text}`);
  const checked = [
    `${classes.length} ${classes.length === 1 ? 'class' : 'classes'}`,
    ...(operations.length
      ? [`${operations.length} operation${operations.length > 1 ? 's' : ''}`]
      : []),
  ];
  printLine(
    stdout,
    `Checked ${checked.join(' and ')}: ${broken.length} broken, ${deprecated.length} deprecated.`,
  );
  const fails = broken.length || (options.failOnDeprecated && deprecated.length);
  return fails ? EXIT.findings : EXIT.done;
}

/** Prints a class and its repository. */
export async function scaffold(
  sources: readonly string[],
  options: ScaffoldOptions,
  { stdout, stderr }: Terminal,
): Promise<void> {
  if (!options.module.trim())
    throw new UsageError('--module takes the import path of a generated module, such as ./api.js.');
  const { registry } = await loadSource(sources, options, stderr);
  stdout.write(scaffoldModule(registry, options.type, options.module));
}

export async function makeFolderFor(file: string): Promise<void> {
  // If this fails, so does the write, with a message that names the file.
  await mkdir(dirname(file), { recursive: true }).catch(() => undefined);
}
