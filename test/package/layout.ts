import { posix } from 'node:path';
import ts from 'typescript';

/** The folders of `src`. A file may import from its own folder and from those after it. */
export const FOLDERS = [
  'tools/cli',
  'tools/scaffold',
  'tools/codegen',
  'tools/testing',
  'ui/devtools',
  'ui/react',
  'ui/vue',
  'ui/shared',
  'state/orm',
  'state/store',
  'state/repository',
  'state/records',
  'graphql/schema/parts',
  'graphql/schema',
  'graphql/sources',
  'graphql/stored',
  'graphql/makers',
  'graphql/paging',
  'graphql/live',
  'graphql/wire',
  'graphql/operation',
  'graphql/results',
  'graphql/selection/types',
  'graphql/selection',
  'graphql/values',
  'graphql/registry',
  'graphql/decorators',
  'core/tracing',
  'core/executor',
  'core/clients/node',
  'core/clients',
  'core/query',
  'core/http',
  'platform',
];

/** What no browser build reaches. */
const NODE_ONLY = /^(tools\/|core\/clients\/node\/|platform\/node)/;

interface Import {
  specifier: string;
  isType: boolean;
}

/** The store's own folders are parts of one layer. */
const layerOf = (file: string) => posix.dirname(file).replace(/^(state\/store)\/\w+$/, '$1');

/** A chain of imports that comes back to its start, types included, among these texts by their paths. */
export function importCycle(texts: ReadonlyMap<string, string>): string[] | undefined {
  const done = new Set<string>();
  function visit(file: string, way: string[]): string[] | undefined {
    if (way.includes(file)) return [...way.slice(way.indexOf(file)), file];
    if (done.has(file) || !texts.has(file)) return undefined;
    done.add(file);
    return importsOf(file, texts.get(file)!)
      .map(({ specifier }) =>
        visit(`${posix.join(posix.dirname(file), specifier)}.ts`, [...way, file]),
      )
      .find(Boolean);
  }
  return [...texts.keys()].map(file => visit(file, [])).find(Boolean);
}

/** Says what is wrong with the imports of one file, whose path is relative to `src`. */
export function layoutFaults(file: string, text: string): string[] {
  if (!file.includes('/')) return [];
  const folder = layerOf(file);
  if (!FOLDERS.includes(folder)) return [`${file} is in a folder that the layout does not list`];

  const isAllowed = ({ specifier, isType }: Import) => {
    if (/^snugql(\/|$)/.test(specifier)) return false;
    if (specifier.startsWith('node:')) return isType || NODE_ONLY.test(file);
    if (!specifier.startsWith('.')) return true;
    const target = posix.join(posix.dirname(file), specifier);
    if (target === 'platform') return folder !== 'platform';
    if (folder === 'platform') return target.startsWith('platform/');
    if (NODE_ONLY.test(target) && !NODE_ONLY.test(file)) return false;
    if (target.startsWith('platform/')) return NODE_ONLY.test(target);
    return FOLDERS.indexOf(layerOf(target)) >= FOLDERS.indexOf(folder);
  };
  return importsOf(file, text)
    .filter(found => !isAllowed(found))
    .map(({ specifier }) => `${file} imports ${specifier}`);
}

function importsOf(file: string, text: string): Import[] {
  const imports: Import[] = [];
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) {
      const clause = ts.isImportDeclaration(node) ? node.importClause : undefined;
      const isType = clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
      imports.push({ specifier: specifier.text, isType });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return imports;
}

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
    return node.argument.literal;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const loads = ts.isIdentifier(callee)
    ? callee.text === 'require'
    : callee.kind === ts.SyntaxKind.ImportKeyword;
  return loads ? node.arguments[0] : undefined;
}
