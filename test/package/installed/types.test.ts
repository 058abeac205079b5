import { Schema } from 'snugql';
import { generateDeclarations, generateModule } from '../../../src/tools/codegen/generate-module';
import { nastyIntrospection } from '../../tools/codegen/nasty-schema';
import { FORGE } from '../../support/forge';
import { GITHUB_JSON, introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';
import { checked, STRICTEST } from '../../types/consumer';
import { Project } from '../project';

const project = new Project();
beforeAll(async () => {
  await project.install(await project.pack());
  const schemas = {
    forge: Schema.fromSDL(FORGE),
    github: Schema.fromIntrospection(introspectionAt(GITHUB_JSON)),
    shopify: Schema.fromIntrospection(introspectionAt(SHOPIFY_JSON)),
    nasty: Schema.fromIntrospection(nastyIntrospection()),
  };
  for (const [name, { registry }] of Object.entries(schemas)) {
    project.write(`${name}.ts`, checked(generateModule(registry)));
  }
  project.write('js/nasty.d.ts', checked(generateDeclarations(schemas.nasty.registry, new Map())));
  project.copy('test/tools/codegen/programs/use-nasty.ts', 'js/use-nasty.ts');
  project.copy('test/types/programs/assert.ts', 'js/assert.ts');
  project.copy('test/types/programs', '.');
  project.copy('test/tools/codegen/programs', '.');
});
afterAll(() => project.remove());

describe.each(['typescript-5.9', 'typescript', 'typescript-7'])('a consumer on %s', compiler => {
  // skipLibCheck stays off, so the published declarations are checked too.
  function compile(files: string[], options: object) {
    const common = { strict: true, noEmit: true, declaration: true, target: 'es2022', types: [] };
    const compilerOptions = { ...common, ...options };
    project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
    return project.tool(`${compiler}/bin/tsc`, '-p', '.', '--pretty', 'false');
  }

  test('compiles generated modules and typed queries under the strictest settings', async () => {
    const files = [
      'typed.ts',
      'classes.ts',
      'use-github.ts',
      'use-shopify.ts',
      'use-nasty.ts',
      'js/use-nasty.ts',
      'statics.ts',
    ];
    expect(await compile(files, { ...STRICTEST, module: 'preserve' })).toBe('');
  });

  test('compiles the untyped builder, as CommonJS with legacy decorators', async () => {
    const options = { module: 'node16', experimentalDecorators: true };
    expect(await compile(['untyped.ts', 'use-nasty.ts', 'statics.ts'], options)).toBe('');
  });

  test('is told of a wrong field, and sees no internal member', async () => {
    project.write(
      'wrong.ts',
      `import { createSchema } from './forge';
      createSchema().query(_ => _.rateLimit(_ => _.remainng));
      createSchema().registry;
      createSchema().query(_ => _.big).plan;`,
    );
    await expect(compile(['wrong.ts'], { module: 'preserve' })).rejects.toThrow(
      /Did you mean 'remaining'.*'registry' does not exist.*'plan' does not exist/s,
    );
  });
});
