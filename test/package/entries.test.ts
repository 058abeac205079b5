import { join } from 'node:path';
import * as everything from 'snugql';
import * as core from 'snugql/http';
import ts from 'typescript';
import { checkout } from './run';

function exportedNames(entry: string): string[] {
  const text = ts.sys.readFile(join(checkout, 'src', entry))!;
  return ts
    .createSourceFile(entry, text, ts.ScriptTarget.Latest)
    .statements.filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements)
    .map(element => element.name.text);
}

test('snugql exports every value and type of snugql/http', () => {
  const all = exportedNames('index.ts');

  expect(exportedNames('http.ts')).toContain('Pagelike');
  expect(exportedNames('http.ts').filter(name => !all.includes(name))).toEqual([]);
  expect(Object.keys(core).filter(name => core[name] !== everything[name])).toEqual([]);
});
