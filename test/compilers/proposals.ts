import { readFileSync } from 'node:fs';
import { transformAsync } from '@babel/core';
import * as swc from '@swc/core';
import ts from 'typescript';

export type Proposal = 'legacy' | '2018-09' | '2023-11';

// swc's own API compiles TypeScript's decorators as legacy ones, whatever it is asked for.
function withoutTypes(file: string) {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  return ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions }).outputText;
}

async function withSwc(file: string, proposal: Proposal) {
  const { code } = await swc.transform(withoutTypes(file), {
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      // As in Turbopack. The inlined helper for the 2018 proposal throws a ReferenceError.
      externalHelpers: true,
      parser: { syntax: 'ecmascript', decorators: true },
      transform: {
        legacyDecorator: proposal === 'legacy',
        // swc's name for the older of its two proposals.
        decoratorVersion: proposal === '2023-11' ? proposal : '2021-12',
      },
    },
  });
  return code;
}

async function withBabel(file: string, version: Proposal) {
  const placement = version === '2018-09' ? { decoratorsBeforeExport: true } : {};
  const compiled = await transformAsync(withoutTypes(file), {
    configFile: false,
    plugins: [
      ['@babel/plugin-proposal-decorators', { version, ...placement }],
      ...(version === '2023-11' ? [] : ['@babel/plugin-transform-class-properties']),
    ],
  });
  const toCommonJs = { module: { type: 'commonjs' }, jsc: { target: 'es2022' } } as const;
  return (await swc.transform(compiled!.code!, toCommonJs)).code;
}

/** Each turns a TypeScript file into CommonJS, with the decorators of one proposal. */
export const underProposal = { swc: withSwc, babel: withBabel };
