// Decides which files the builds for pages are made of.
//
// A bundler can leave out, or load later, only whole files, so each source file stays a file. The
// exception is the code that every page needs, which is joined into two. esbuild makes a chunk for
// each set of lazy imports that share a file, and would cut that code into some twenty downloads.
import { relative, resolve } from 'node:path';
import { rolldown } from 'rolldown';

/** The least that a page imports, by entry. */
const LEAST = { index: 'Executor, Generated', slice: 'openSlice' };

/** The source files that are left of a page which imports no more than that. */
async function commonFiles(options) {
  const source = Object.entries(LEAST)
    .map(
      ([entry, name]) => `export { ${name} } from ${JSON.stringify(resolve(`src/${entry}.ts`))};`,
    )
    .join('\n');
  const page = {
    name: 'page',
    resolveId: id => (id === 'page' ? id : null),
    load: id => (id === 'page' ? source : null),
  };
  const external = id => id !== 'page' && options.external(id);
  const plugins = [page, ...options.plugins];
  const bundle = await rolldown({ ...options, input: 'page', external, plugins });
  const { output } = await bundle.generate({ preserveModules: true });
  const loaded = new Set(output.filter(chunk => chunk.facadeModuleId === 'page'));
  for (const importer of loaded)
    for (const chunk of output) if (importer.imports.includes(chunk.fileName)) loaded.add(chunk);
  return new Set([...loaded].flatMap(chunk => chunk.moduleIds));
}

/** The `codeSplitting` for a build with these `options`. */
export async function pageChunks(options) {
  const common = await commonFiles(options);
  const name = file => {
    const path = relative('src', file).replaceAll('\\', '/');
    // The entries, at the top of `src`, have their files already.
    if (!path.includes('/')) return null;
    if (!common.has(file)) return path.replace(/\.ts$/, '');
    // A page that only wraps an HTTP API needs no GraphQL.
    return path.startsWith('graphql/') ? 'graphql/common' : 'core/common';
  };
  return { includeDependenciesRecursively: false, groups: [{ debugName: 'files', name }] };
}
