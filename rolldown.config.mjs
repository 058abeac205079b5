// Builds what package.json declares. Each `dist/node/NAME.js` or `dist/browser/NAME.mjs` named in
// `exports` or `bin` is made from `src/NAME.ts`, so a new entry needs no change here.
//
//   dist/node        one CommonJS build, with .mjs wrappers so that both formats share its classes
//   dist/browser     ES modules; platform/web.ts stands in for node.ts
//   dist/production  the same, with codes for messages, and without what only helps in development
//   dist/types       one set of declarations, with .d.mts wrappers
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute, resolve } from 'node:path';
import { defineConfig } from 'rolldown';
import { pageChunks } from './build/page-chunks.mjs';
import { repeatObjectLoader } from './build/repeat-object-loader.mjs';
import { shortMessages } from './build/short-messages.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const leaves = value =>
  typeof value === 'string' ? [value] : Object.values(value).flatMap(leaves);
const declared = leaves([manifest.exports, manifest.bin ?? {}]);
const namesOf = pattern => [...new Set(declared.flatMap(path => pattern.exec(path)?.[1] ?? []))];
const inputsOf = names => Object.fromEntries(names.map(name => [name, `./src/${name}.ts`]));

// A thread starts from a file of its own.
const workers = inputsOf(['sync.worker']);

const esmWrappers = {
  name: 'esm-wrappers',
  generateBundle(_options, bundle) {
    for (const name of namesOf(/dist\/node\/([^.]+)\.mjs$/)) {
      const names = bundle[`${name}.js`].exports.map(exported => `  ${exported},\n`).join('');
      const source = `export {\n${names}} from './${basename(name)}.js';\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.mjs`, source });
    }
  },
};

// Metro and React Native's jest ask for the same conditions, yet one cannot read the build for Node
// and the other cannot read ES modules. Only Metro applies the "react-native" table of package.json,
// and only to a relative path, so each entry has a file that requires it by one.
const metroWrappers = {
  name: 'metro-wrappers',
  generateBundle() {
    for (const name of namesOf(/dist\/node\/(.+)\.metro\.js$/)) {
      const source = `module.exports = require('./${name}.js');\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.metro.js`, source });
    }
  },
};

// What a server component imports is bundled for the browser by its path, which would be that of
// the build for Node. This file names the entry again, so that each side resolves its own build.
const clientBoundaries = {
  name: 'client-boundaries',
  generateBundle(_options, bundle) {
    for (const name of namesOf(/dist\/node\/(.+)\.boundary\.mjs$/)) {
      const names = bundle[`${name}.js`].exports.join(', ');
      const source = `'use client';\nexport { ${names} } from '${manifest.name}/${name}';\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.boundary.mjs`, source });
    }
  },
};

const declarations = {
  name: 'declarations',
  writeBundle() {
    // By path, because the older and newer compilers under test also claim the name `tsc`.
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    const flags = '--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir src';
    rmSync('dist/types', { recursive: true, force: true });
    execFileSync(process.execPath, [tsc, ...flags.split(' '), '--outDir', 'dist/types'], {
      stdio: 'inherit',
    });
    for (const name of namesOf(/dist\/types\/(.+)\.d\.mts$/)) {
      writeFileSync(`dist/types/${name}.d.mts`, `export * from './${basename(name)}.js';\n`);
    }
  },
};

const webPlatform = {
  name: 'web-platform',
  resolveId(source, importer) {
    const isSeam = source === './node' && importer === resolve('src/platform/index.ts');
    return isSeam ? resolve('src/platform/web.ts') : null;
  },
};

const productionMode = {
  name: 'production-mode',
  load: id => (id === resolve('src/platform/mode.ts') ? 'export const isProduction = true;' : null),
};

// Where all that a file used of another has been dropped, a bare import is left. No file of ours has
// side effects, and esbuild warns of such an import in every user's build.
const noBareImports = {
  name: 'no-bare-imports',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle))
      chunk.code = chunk.code.replace(/^import "\.[^"]*";\n/gm, '');
  },
};

const shared = {
  external: id => !id.startsWith('.') && !isAbsolute(id),
  transform: { target: 'es2022' },
  // A test of the platform is settled here, and the code that only its other side uses is dropped.
  optimization: { inlineConst: { mode: 'all' } },
  // React's entry does keep its 'use client', which the tests under Next.js need.
  checks: { moduleLevelDirective: false, ineffectiveDynamicImport: false, bundlerTimings: false },
};

async function forPages(dir, plugins) {
  const options = {
    ...shared,
    platform: 'neutral',
    plugins: [...plugins, noBareImports],
    // As package.json says of them. Otherwise a file keeps bare imports of what it does not use.
    treeshake: { moduleSideEffects: (_id, isExternal) => isExternal },
  };
  return {
    ...options,
    input: inputsOf(namesOf(/dist\/browser\/(.+)\.mjs$/)),
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir,
      cleanDir: true,
      format: 'esm',
      entryFileNames: '[name].mjs',
      chunkFileNames: '[name].mjs',
      minifyInternalExports: false,
      codeSplitting: await pageChunks(options),
    },
  };
}

export default defineConfig([
  {
    ...shared,
    input: { ...inputsOf(namesOf(/dist\/node\/([^.]+)\.js$/)), ...workers },
    platform: 'node',
    plugins: [repeatObjectLoader, esmWrappers, metroWrappers, clientBoundaries, declarations],
    output: {
      dir: 'dist/node',
      cleanDir: true,
      format: 'cjs',
      strict: true,
      exports: 'named',
      // jest refuses a real import() unless Node runs with --experimental-vm-modules.
      dynamicImportInCjs: false,
    },
  },
  await forPages('dist/browser', [webPlatform]),
  await forPages('dist/production', [webPlatform, productionMode, shortMessages()]),
]);
