import { Command, CommanderError, Option } from 'commander';
import { UsageError } from '../../core/http/errors';
import { PREFIXES } from '../../graphql/wire/without-text';
import { KIND_NAMES } from '../codegen/scalar-choices';
import {
  check,
  type CheckOptions,
  pull,
  scaffold,
  type ScaffoldOptions,
  type WriteOptions,
} from './commands';
import { EXIT, EXIT_HELP } from './exit-codes';
import { generate, type GenerateOptions } from './generate';
import { handOver, ownManifest } from './hand-over';
import { manifest, type ManifestOptions } from './manifest';
import { addSource } from './source';
import { type Output, printLine, type Terminal } from './terminal';

const SOURCES = 'a GraphQL endpoint, or schema files, folders and globs';

const SILENT: Output = { write: () => true };

/** Runs the command with the arguments that follow its name, and gives the exit code. */
export async function run(
  args: readonly string[],
  { stdout, stderr }: Terminal,
  signal?: AbortSignal,
): Promise<number> {
  let code: number = EXIT.done;
  const logFor = ({ quiet }: { quiet?: boolean }): Output => (quiet ? SILENT : stderr);
  const program = new Command('snugql')
    .description(
      'Saves GraphQL schemas, generates types from them and checks classes against them.',
    )
    .version(ownManifest().version)
    .addHelpText('afterAll', EXIT_HELP)
    .exitOverride()
    .configureOutput({
      writeOut: text => stdout.write(text),
      writeErr: text => stderr.write(text),
      outputError: text => printLine(stderr, withoutValues(text).replace(/^error/, 'snugql')),
    });

  withSourceOptions(
    program
      .command('pull')
      .description("save a server's schema")
      .argument('<url>', 'the GraphQL endpoint')
      .requiredOption(
        '-o, --output <file>',
        'SDL for .graphql, .graphqls, .gql or .sdl, else JSON',
      ),
  ).action((url: string, options: WriteOptions & Quiet) => pull(url, options, logFor(options)));

  withSourceOptions(
    program
      .command('generate')
      .description("write a module with a schema's classes and types")
      .argument('<source...>', SOURCES)
      .requiredOption(
        '-o, --output <file>',
        'JavaScript and declarations for .js, .mjs or .cjs, else TypeScript',
      )
      .addOption(
        new Option('--scalars <set>', 'convert the scalars of well-known servers').choices([
          'common',
        ]),
      )
      .option(
        '--scalar <Name=Kind>',
        `convert one scalar as ${KIND_NAMES.join(', ')}; repeat it for more`,
        collect,
      )
      .option(
        '--scope <name>',
        'an argument that changes all beneath it, such as locale; repeat it for more',
        collect,
      )
      .option(
        '--for <glob...>',
        'keep at run time only what these files name, but for those of a !glob; the types stay whole',
      )
      .option('--watch', "generate again whenever those files, or the schema's, change")
      .addOption(
        new Option(
          '--check',
          `write nothing, and exit with ${EXIT.findings} if the module is stale`,
        ).conflicts('watch'),
      ),
  ).action(async (sources: string[], options: GenerateOptions & Quiet) => {
    code = await generate(sources, options, { stdout, stderr }, logFor(options), signal);
  });

  withSourceOptions(
    program
      .command('check')
      .description(
        "list what a schema has broken or deprecated in a module's classes and operations",
      )
      .argument('<module>', 'a JavaScript or TypeScript file that exports your classes')
      .argument(
        '[source...]',
        'more files of the schema, as when a shell expands --schema *.graphql',
      )
      .requiredOption('-s, --schema <source>', SOURCES, addSource)
      .option('--fail-on-deprecated', `exit with ${EXIT.findings} for a deprecation too`),
  ).action(async (first: string, rest: string[], given: CheckOptions & Quiet) => {
    const [module, ...more] = moduleFirst([first, ...rest]);
    const options = { ...given, schema: [...given.schema, ...more] };
    code =
      handOver(module!, args) ?? (await check(module!, options, { stdout, stderr: logFor(given) }));
  });

  program
    .command('manifest')
    .description('list the documents that modules send, for a server that runs no others')
    .argument('<module...>', 'JavaScript or TypeScript files that export operations and classes')
    .requiredOption('-o, --output <file>', 'the JSON file to write')
    .addOption(
      new Option('--format <format>', "Apollo's manifest, or a map from each id to its text")
        .choices(Object.keys(PREFIXES))
        .default('apollo'),
    )
    .option('--check', `write nothing, and exit with ${EXIT.findings} if the manifest is stale`)
    .option('--fail-on-unlisted', `exit with ${EXIT.findings} if an export cannot be listed`)
    .option('-q, --quiet', 'print no progress')
    .action(async (modules: string[], options: ManifestOptions & Quiet) => {
      code =
        handOver(modules[0]!, args) ??
        (await manifest(modules, options, { stdout, stderr }, logFor(options)));
    });

  withSourceOptions(
    program
      .command('scaffold')
      .description('print a class and its repository for a type, to review')
      .argument('<source...>', SOURCES)
      .requiredOption('--type <name>', 'an object type of the schema')
      .requiredOption('--module <path>', 'the import path of the module that generate wrote'),
  ).action((sources: string[], options: ScaffoldOptions & Quiet) =>
    scaffold(sources, options, { stdout, stderr: logFor(options) }),
  );

  try {
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode ? EXIT.usage : EXIT.done;
    printLine(stderr, `snugql: ${(error as Error | undefined)?.message ?? String(error)}`);
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}

interface Quiet {
  readonly quiet?: boolean;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/**
 * Moves the module to the front. `--schema` takes only one word, so when a shell expands a glob,
 * the other schema files arrive as arguments too.
 */
function moduleFirst(words: readonly string[]): readonly string[] {
  const modules = words.filter(word => /\.([cm]?[jt]s|[jt]sx)$/.test(word));
  if (modules.length > 1) throw new UsageError('check takes one module.');
  return [...modules, ...words.filter(word => word !== modules[0])];
}

function withSourceOptions(command: Command): Command {
  return command
    .option(
      '-H, --header <header>',
      "a request header, as 'Name: value'; repeat it for more",
      collect,
    )
    .option('--timeout <seconds>', 'the time allowed for each request; 0 for no limit', '120')
    .option('-q, --quiet', 'print no progress');
}

/** commander quotes an unknown word whole, and `--heder=…` or a stray URL may hold a credential. */
function withoutValues(message: string): string {
  return message.replace(
    /(unknown (?:option|command) '(?:-\w(?=.*[:=])|[\w-]*(?=[^\w'-]))).*'/s,
    "$1…'",
  );
}
