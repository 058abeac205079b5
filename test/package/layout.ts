import { posix } from 'node:path';
import ts from 'typescript';

/** The folders of `src`, top row first. A file may import from its own row and those below. */
const ROWS = [
  ['cli', 'codegen', 'testing'],
  ['schema'],
  ['orm', 'live'],
  ['operation'],
  ['selection', 'values'],
  ['registry'],
  ['decorators'],
  ['executor', 'clients'],
  ['query'],
  ['http'],
];

interface Import {
  specifier: string;
  typeNames: string[];
}

/** Says what is wrong with the imports of one file, whose path is relative to `src`. */
export function layoutFaults(file: string, text: string): string[] {
  if (!file.includes('/')) return [];
  const row = rowOf(file);
  if (row < 0) return [`${file} is in a folder that the layout does not list`];

  return importsOf(file, text).flatMap(({ specifier, typeNames }) => {
    if (!/^(\.|snugql(\/|$))/.test(specifier)) return [];
    const target = specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : '';
    const namesSchemaFromOrm =
      file.startsWith('orm/') && target.startsWith('schema/') && typeNames.join() === 'Schema';
    return rowOf(target) >= row || namesSchemaFromOrm ? [] : [`${file} imports ${specifier}`];
  });
}

// A path with no folder is an entry, even one that shares a folder's name, as `http` does.
function rowOf(path: string): number {
  return ROWS.findIndex(row => row.some(folder => path.startsWith(`${folder}/`)));
}

function importsOf(file: string, text: string): Import[] {
  const imports: Import[] = [];
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) {
      imports.push({ specifier: specifier.text, typeNames: typeNamesOf(node) });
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

function typeNamesOf(node: ts.Node): string[] {
  const clause = ts.isImportDeclaration(node) ? node.importClause : undefined;
  const bindings = clause?.namedBindings;
  return clause?.phaseModifier === ts.SyntaxKind.TypeKeyword &&
    bindings &&
    ts.isNamedImports(bindings)
    ? bindings.elements.map(element => (element.propertyName ?? element.name).text)
    : [];
}
