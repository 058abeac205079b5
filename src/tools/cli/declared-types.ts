// Reads the declared types of properties from TypeScript source, for `snugql check`.
//
// tsc emits `design:type` for `price!: number`, and snugql then refuses a schema in which that
// field is not a number. tsx does not emit it, so this works out what tsc would have written.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type * as TypeScript from 'typescript';
import {
  type Class,
  type FieldDeclaration,
  fieldsOf,
  namedClass,
} from '../../graphql/decorators/metadata';

type Compiler = typeof TypeScript;

/** A class in the source: the name of the `design:type` of each of its decorated properties. */
type SourceClass = ReadonlyMap<string, string>;

/** The project's own compiler. TypeScript 7 has no such API. */
function loadCompiler(file: string): Compiler | undefined {
  for (const from of [file, join(process.cwd(), 'package.json')]) {
    try {
      const compiler = createRequire(from)('typescript') as Partial<Compiler>;
      if (compiler.createProgram) return compiler as Compiler;
    } catch {
      continue;
    }
  }
  return undefined;
}

function programOf(ts: Compiler, file: string): TypeScript.Program {
  const config = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const own = config ? ts.getParsedCommandLineOfConfigFile(config, {}, host)?.options : undefined;
  return ts.createProgram([file], {
    target: ts.ScriptTarget.ESNext,
    ...own,
    // As tsx finds modules, whatever the project says.
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  });
}

function designName(ts: Compiler, checker: TypeScript.TypeChecker, type: TypeScript.Type): string {
  const { flags, symbol } = type;
  if (type.isUnion()) {
    const [first, ...rest] = type.types.map(member => designName(ts, checker, member));
    return rest.every(name => name === first) ? first! : 'Object';
  }
  if (flags & ts.TypeFlags.StringLike) return 'String';
  if (flags & ts.TypeFlags.NumberLike) return 'Number';
  if (flags & ts.TypeFlags.BooleanLike) return 'Boolean';
  if (flags & ts.TypeFlags.BigIntLike) return 'BigInt';
  if (checker.isArrayType(type) || checker.isTupleType(type)) return 'Array';
  // `Date` is an interface and a variable.
  return symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable) ? symbol.name : 'Object';
}

/** The classes in `file` and in all that it imports, by name. */
function sourceClasses(ts: Compiler, file: string): Map<string, SourceClass[]> {
  const program = programOf(ts, file);
  const checker = program.getTypeChecker();
  const classes = new Map<string, SourceClass[]>();
  function visit(node: TypeScript.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isClassLike(node)) return;
    const properties = new Map<string, string>();
    for (const member of node.members) {
      if (!ts.canHaveDecorators(member) || !ts.getDecorators(member)?.length) continue;
      const { name, type } = member as TypeScript.PropertyDeclaration;
      const design = type ? designName(ts, checker, checker.getTypeFromTypeNode(type)) : 'Object';
      if (name && 'text' in name) properties.set(name.text, design);
    }
    const name = node.name?.text ?? '';
    classes.set(name, [...(classes.get(name) ?? []), properties]);
  }
  for (const source of program.getSourceFiles()) if (!source.isDeclarationFile) visit(source);
  return classes;
}

/** The fields with no `design:type` among `classes`, under the class that declares each. */
function untypedFields(classes: readonly Class[]): Map<Class, FieldDeclaration[]> {
  const found = new Map<Class, FieldDeclaration[]>();
  const all = new Set(classes);
  for (const cls of all) {
    const parent = Object.getPrototypeOf(cls) as Class;
    if (parent.prototype) all.add(parent);
    const inherited = new Set(fieldsOf(parent).values());
    const own = [...fieldsOf(cls).values()].filter(one => !inherited.has(one) && !one.designType);
    if (own.length) found.set(cls, own);
  }
  return found;
}

/**
 * Gives the fields of `classes` the types that the TypeScript module `file` declares for them.
 *
 * @returns A sentence for what it could not find out.
 */
export function addDeclaredTypes(file: string, classes: readonly Class[]): string[] {
  const untyped = untypedFields(classes);
  if (!untyped.size) return [];
  const ts = loadCompiler(resolve(file));
  if (!ts) {
    return [
      "The properties' declared types: install typescript 5 or 6 in the project, or check the file that tsc compiles.",
    ];
  }
  const inSource = sourceClasses(ts, resolve(file));
  const valueOf = (name: string): unknown =>
    classes.find(cls => cls.name === name) ?? Reflect.get(globalThis, name) ?? namedClass(name);
  return [...untyped].flatMap(([cls, fields]) => {
    // A class with no name in the source gets one from the compiler.
    const named = inSource.get(cls.name) ?? inSource.get('') ?? [];
    const fitting = named.filter(one => fields.every(({ property }) => one.has(property)));
    // Where a decorator is called by hand, tsc writes no type either.
    if (inSource.has(cls.name) && named.every(one => !one.size)) return [];
    return fields.flatMap(field => {
      const [name, ...others] = new Set(fitting.map(one => one.get(field.property)!));
      if (!name || others.length)
        return `${cls.name}.${field.property}: its declared type, as no one class in the source is ${cls.name}.`;
      Object.assign(field, { designType: valueOf(name) });
      return [];
    });
  });
}
