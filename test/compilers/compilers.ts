import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import ts from 'typescript';

export interface Settings {
  decorators: 'legacy' | 'standard';
  emitDecoratorMetadata: boolean;
  useDefineForClassFields: boolean;
}

export function compilerOptions({ decorators, ...flags }: Settings) {
  return { ...flags, experimentalDecorators: decorators === 'legacy', strict: true };
}

// Parsing the standard library is most of tsc's work here, so it is done once.
const parsed = new Map<string, ts.SourceFile | undefined>();

// A whole program, because tsc emits vaguer `design:type` values for a file on its own.
async function withTsc(file: string, settings: Settings) {
  const options = {
    ...compilerOptions(settings),
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    lib: ['lib.es2022.d.ts'],
    types: [],
    noCheck: true,
  };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, version) => {
    if (!name.endsWith('.d.ts')) return parse(name, version);
    if (!parsed.has(name)) parsed.set(name, parse(name, version));
    return parsed.get(name);
  };
  let code = '';
  ts.createProgram([file], options, host).emit(undefined, (_name, text) => (code = text));
  return code;
}

async function withEsbuild(file: string, settings: Settings) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [file],
    format: 'cjs',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: compilerOptions(settings) },
    write: false,
  });
  return outputFiles[0]!.text;
}

async function withSwc(file: string, settings: Settings) {
  const { code } = await swc.transformFile(file, {
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: {
        ...(settings.decorators === 'legacy'
          ? { legacyDecorator: true, decoratorMetadata: settings.emitDecoratorMetadata }
          : { decoratorVersion: '2023-11' }),
        useDefineForClassFields: settings.useDefineForClassFields,
      },
    },
  });
  return code;
}

/** Each turns a TypeScript file into CommonJS. */
export const compilers = { tsc: withTsc, esbuild: withEsbuild, swc: withSwc };
