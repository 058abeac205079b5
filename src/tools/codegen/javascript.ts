// The run-time half of a module that is written as JavaScript beside a declaration file.
import type { NamedType } from '../../graphql/registry/named-type';
import { enumProperties, typeNameOf } from './declarations';
import { exportedName, localName } from './identifiers';
import type { Slice } from './slice-schema';
import { block } from './source-text';

export type ModuleSystem = 'module' | 'commonjs';

interface Syntax {
  readonly wholeImports: readonly string[];
  readonly sliceImports: readonly string[];
  exported(local: string, name: string): string;
}

const SYNTAX: Record<ModuleSystem, Syntax> = {
  module: {
    wholeImports: ["import { defineModule as $defineModule, Generated as $ } from 'snugql';"],
    sliceImports: [
      "import { Generated as $ } from 'snugql';",
      "import * as $slice from 'snugql/slice';",
    ],
    exported: (local, name) => `export { ${local === name ? name : `${local} as ${name}`} };`,
  },
  commonjs: {
    wholeImports: [
      "'use strict';",
      "const { defineModule: $defineModule, Generated: $ } = require('snugql');",
    ],
    sliceImports: [
      "'use strict';",
      "const { Generated: $ } = require('snugql');",
      "const $slice = require('snugql/slice');",
    ],
    // Node finds the names that an ES module may import by looking for this form.
    exported: (local, name) => `exports.${name} = ${local};`,
  },
};

export function importsOf(system: ModuleSystem, slice?: Slice): readonly string[] {
  return SYNTAX[system][slice ? 'sliceImports' : 'wholeImports'];
}

/** The sections of the file. `create` are the lines that declare `$create`. */
export function javascript(
  types: readonly NamedType[],
  create: readonly string[],
  system: ModuleSystem,
  slice?: Slice,
): (readonly string[])[] {
  const { exported } = SYNTAX[system];
  const values = types.filter(type => type.kind !== 'INPUT_OBJECT');
  return [
    importsOf(system, slice),
    values.flatMap(type => [
      ...value(type, slice),
      exported(localName(type.name), exportedName(type.name)),
    ]),
    create,
    [
      ...block('function createSchema(options)', ['return $create(options);']),
      exported('createSchema', 'createSchema'),
    ],
  ];
}

function value(type: NamedType, slice?: Slice): string[] {
  const local = localName(type.name);
  if (type.kind === 'ENUM') return block(`const ${local} =`, enumProperties(type), ';');
  const cls = `class ${local} extends $ { ${typeNameOf(type.name, slice, false)} }`;
  // webpack's minifier keeps an unused subclass, unless it is made by a call that is marked as pure.
  const isUnused = slice && !slice.named.has(type.name);
  return [isUnused ? `const ${local} = /* @__PURE__ */ (() => ${cls})();` : cls];
}
