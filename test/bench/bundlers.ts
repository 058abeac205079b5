// Production builds of a page by each bundler, with its default settings and code splitting.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What a page downloads at first: its entry chunk and that chunk's static imports. */
export interface FirstChunks {
  texts: string[];
  /** The paths of the files that have code in them. */
  modules: string[];
}

/** `start`, and all that can be reached from it. */
function reachable<T>(start: T[], next: (one: T) => T[]): T[] {
  const all = new Set(start);
  for (const one of all) for (const other of next(one)) all.add(other);
  return [...all];
}

async function vite(input: string): Promise<FirstChunks> {
  const { build } = await import('vite');
  const { output } = (await build({
    root: dirname(input),
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      modulePreload: false,
      target: 'es2022',
      rolldownOptions: { input, external: ['react'] },
    },
  })) as any;
  const chunks = reachable<any>(
    output.filter(chunk => chunk.isEntry),
    ({ imports }) => output.filter(chunk => imports.includes(chunk.fileName)),
  );
  return {
    texts: chunks.map(chunk => chunk.code),
    modules: chunks.flatMap(({ modules }) =>
      Object.keys(modules).filter(id => modules[id].renderedLength),
    ),
  };
}

async function esbuild(input: string): Promise<FirstChunks> {
  const { build } = await import('esbuild');
  const root = dirname(input);
  const { metafile, outputFiles, warnings } = await build({
    absWorkingDir: root,
    entryPoints: { app: input },
    outdir: 'out',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['module', 'production'],
    external: ['react'],
    logLevel: 'error',
    write: false,
    metafile: true,
  });
  const ours = warnings.filter(({ location }) => !location?.file.includes('node_modules'));
  if (ours.length) throw new Error(`esbuild warns: ${ours.map(({ text }) => text).join('\n')}`);
  const { outputs } = metafile;
  const chunks = reachable(['out/app.js'], chunk =>
    outputs[chunk].imports.flatMap(({ kind, external, path }) =>
      kind === 'import-statement' && !external ? path : [],
    ),
  );
  return {
    texts: chunks.map(chunk => outputFiles.find(file => file.path === join(root, chunk))!.text),
    modules: chunks.flatMap(chunk =>
      Object.entries(outputs[chunk].inputs).flatMap(([path, { bytesInOutput }]) =>
        bytesInOutput ? join(root, path) : [],
      ),
    ),
  };
}

async function webpack(input: string): Promise<FirstChunks> {
  const { default: run } = await import('webpack');
  const path = join(dirname(input), 'out');
  const stats = await new Promise<any>((resolve, reject) =>
    run(
      {
        mode: 'production',
        target: ['web', 'es2022'],
        context: dirname(input),
        entry: input,
        output: { path },
        externals: { react: 'React' },
        performance: false,
      },
      (error, result) => (error ? reject(error) : resolve(result)),
    ),
  );
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  const chunks = stats
    .toJson({
      all: false,
      chunks: true,
      chunkModules: true,
      dependentModules: true,
      nestedModules: true,
      chunkModulesSpace: Infinity,
      nestedModulesSpace: Infinity,
    })
    .chunks.filter(chunk => chunk.initial);
  return {
    texts: chunks.flatMap(({ files }) => files.map(file => readFileSync(join(path, file), 'utf8'))),
    modules: chunks
      .flatMap(({ modules }) => modules.flatMap(module => module.modules ?? module))
      .flatMap(module => module.nameForCondition ?? []),
  };
}

export const BUNDLERS = { Vite: vite, esbuild, webpack };

export type Bundler = keyof typeof BUNDLERS;
