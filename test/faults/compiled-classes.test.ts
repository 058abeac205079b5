import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import ts from 'typescript';
import { Project } from '../package/project';
import { run } from '../package/run';
import { bundle, PROGRAM_ENV } from './program';

const project = new Project();
beforeAll(() => bundle(project, { snugql: 'src/index.ts' }));
afterAll(() => project.remove());

const node = (file: string) => run(process.execPath, [file], project.root, PROGRAM_ENV);
const SDL =
  'type User { repo: Repo, login: String } type Repo { owner: User } type Query { me: User }';

describe('classes that import each other', () => {
  const sources = (typeOf: (cls: string) => string) => ({
    user: `import { Field, ObjectType } from '../snugql.js';
      import { Repo } from './repo.js';
      @ObjectType('User') export class User { @Field(() => Repo) repo!: ${typeOf('Repo')} }`,
    repo: `import { Field, ObjectType } from '../snugql.js';
      import { User } from './user.js';
      @ObjectType('Repo') export class Repo { @Field(() => User) owner!: ${typeOf('User')} }`,
    main: `import { HttpResponse, Schema } from '../snugql.js';
      import { User } from './user.js';
      import { Repo } from './repo.js';
      const { me } = Schema.fromSDL('${SDL}', { types: [User] })
        .query(_ => _.me(_ => _.repo(_ => _.owner(_ => _.login))))
        .load(new HttpResponse(200, '{"data":{"me":{"repo":{"owner":{"login":"a"}}}}}'));
      console.log(me.repo instanceof Repo, me.repo.owner instanceof User);`,
  });
  type Sources = Record<string, string>;
  type Compile = (files: Sources, isEsm: boolean, isLegacy: boolean) => Sources;
  const each = (files: Sources, compile: (text: string) => string) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, compile(text)]));

  const compilers: Record<string, Compile> = {
    // A whole program, because tsc writes safer metadata for a class that it cannot see.
    tsc(files, isEsm, isLegacy) {
      const output: Sources = {};
      const nameOf = (file: string) => /(\w+)\.[jt]s$/.exec(file)![1];
      const options = {
        target: ts.ScriptTarget.ES2022,
        module: isEsm ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS,
        experimentalDecorators: isLegacy,
        emitDecoratorMetadata: isLegacy,
        strict: true,
        noLib: true,
        noCheck: true,
        types: [],
      };
      const host: ts.CompilerHost = {
        ...ts.createCompilerHost(options),
        fileExists: file => file.endsWith('.ts') && nameOf(file) in files,
        getSourceFile: (file, version) => ts.createSourceFile(file, files[nameOf(file)], version),
        writeFile: (file, text) => (output[nameOf(file)] = text),
      };
      ts.createProgram([join(project.root, 'main.ts')], options, host).emit();
      return output;
    },
    esbuild: (files, isEsm, experimentalDecorators) =>
      each(
        files,
        text =>
          esbuild.transformSync(text, {
            loader: 'ts',
            target: 'es2022',
            format: isEsm ? 'esm' : 'cjs',
            tsconfigRaw: { compilerOptions: { experimentalDecorators } },
          }).code,
      ),
    swc: (files, isEsm, isLegacy) =>
      each(
        files,
        text =>
          swc.transformSync(text, {
            module: { type: isEsm ? 'es6' : 'commonjs' },
            jsc: {
              target: 'es2022',
              parser: { syntax: 'typescript', decorators: true },
              transform: isLegacy
                ? { legacyDecorator: true, decoratorMetadata: true }
                : { decoratorVersion: '2023-11' },
            },
          }).code,
      ),
  };

  let count = 0;
  function runCompiled(compiler: string, format: string, decorators: string, written: string) {
    const folder = `case${count++}`;
    const files = sources(cls => written.replace('Class', cls));
    const output = compilers[compiler](files, format === 'module', decorators === 'legacy');
    mkdirSync(join(project.root, folder));
    project.write(`${folder}/package.json`, JSON.stringify({ type: format }));
    for (const [name, text] of Object.entries(output)) project.write(`${folder}/${name}.js`, text);
    return node(`${folder}/main.js`);
  }

  // With legacy decorators, tsc and swc also emit metadata here.
  test.each([
    ['tsc', 'commonjs', 'legacy', 'Class'],
    ['tsc', 'module', 'legacy', 'Class | null'],
    ['tsc', 'module', 'legacy', 'Readonly<Class>'],
    ['tsc', 'module', 'standard', 'Class'],
    ['esbuild', 'commonjs', 'standard', 'Class'],
    ['esbuild', 'module', 'legacy', 'Class'],
    ['swc', 'commonjs', 'legacy', 'Class | null'],
    ['swc', 'module', 'legacy', 'Readonly<Class>'],
    ['swc', 'module', 'standard', 'Class'],
  ])('work from %s as %s, with %s decorators and the type %s', async (...settings) => {
    expect(await runCompiled(...settings)).toBe('true true\n');
  });
});

describe('in minified code', () => {
  async function minified(name: string) {
    const contents = `import { Field, ObjectType, Schema } from './snugql.js';
      @ObjectType(${name}) class User { @Field() login!: string }
      console.log(Schema.fromSDL('${SDL}').query(_ => _.me(User)).document);`;
    await esbuild.build({
      stdin: { contents, loader: 'ts', resolveDir: project.root },
      outfile: join(project.root, 'minified.js'),
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      external: ['./snugql.js'],
      bundle: true,
      minify: true,
      platform: 'node',
    });
    return node('minified.js');
  }

  test('a class that names its type works', async () => {
    expect(await minified("'User'")).toBe('query { me { login } }\n');
  });

  test('one that does not is told to', async () => {
    await expect(minified('')).rejects.toThrow(/SchemaError: .* Name the type in the decorator/);
  });
});

test('a subclass that is compiled to a function keeps its guards and can be stored', async () => {
  const source = `const { HttpResponse, ObjectType, Schema } = require('./snugql.js');
    class Base { get shout() { return this.login.toUpperCase() } }
    class User extends Base {}
    ObjectType('User')(User);
    const schema = Schema.fromSDL('${SDL}', { types: [User] });
    const result = schema.query(_ => _.me(_ => _.login))
      .load(new HttpResponse(200, '{"data":{"me":{"login":"a"}}}'));
    const { me } = schema.deserialize(schema.serialize(result));
    try { me.repo } catch (error) { console.log(me instanceof User, me.shout, error.name) }`;
  project.write('es5.js', swc.transformSync(source, { jsc: { target: 'es5' } }).code);

  expect(await node('es5.js')).toBe('true A NoValueForField\n');
});
