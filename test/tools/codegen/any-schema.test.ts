// Each module is compiled with a program that uses it, and that program then runs against a server.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import {
  buildClientSchema,
  buildSchema,
  graphql,
  type GraphQLSchema,
  lexicographicSortSchema,
  printSchema,
} from 'graphql';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { mentionsIn } from '../../../src/tools/codegen/mentions';
import { GITHUB_JSON, introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';
import { checked, Consumer, STRICTEST } from '../../types/consumer';
import { loadModule } from './load-module';
import { NASTY, NASTY_TYPES, nastyIntrospection } from './nasty-schema';

jest.setTimeout(300_000);

const introspections = {
  github: introspectionAt(GITHUB_JSON),
  shopify: introspectionAt(SHOPIFY_JSON),
  nasty: nastyIntrospection(),
};
type Name = keyof typeof introspections;
const NAMES = Object.keys(introspections) as Name[];

const project = new Consumer();
const modules = {} as Record<Name, any>;
const program = (name: Name) => readFileSync(join(__dirname, `programs/use-${name}.ts`), 'utf8');

beforeAll(() => {
  project.declare();
  for (const name of NAMES) {
    const text = generateModule(Schema.fromIntrospection(introspections[name]).registry);
    project.write(`${name}.ts`, checked(text));
    project.write(`use-${name}.ts`, program(name));
    modules[name] = loadModule(text);
  }
  const { registry } = Schema.fromIntrospection(introspections.nasty);
  project.write('sliced.ts', checked(generateModule(registry, new Map(), mentionsIn(['odd']))));
  project.write('use-sliced.ts', program('nasty').replaceAll('./nasty', './sliced'));
});
afterAll(() => project.remove());

// graphql-js would take an inherited `constructor` for an input field.
const bare = (_: string, value: any) =>
  value?.constructor?.name === 'Object' ? Object.setPrototypeOf(value, null) : value;

async function runAgainst(name: Name, schema: GraphQLSchema, rootValue: object) {
  // The real schemas break rules that graphql-js has added, and the nasty one has empty types.
  const lenient = Object.assign(schema, { __validationErrors: [] });
  const server = createServer(async (request, response) => {
    const { query, variables } = JSON.parse(
      Buffer.concat(await request.toArray()).toString(),
      bare,
    );
    const result = await graphql({
      schema: lenient,
      source: query,
      variableValues: variables,
      rootValue,
    });
    response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
  });
  await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve));
  try {
    const { main } = loadModule(program(name), { [`./${name}`]: modules[name] });
    return await main(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

test('every module compiles under the strictest settings', () => {
  const options = { ...STRICTEST, declaration: true };
  expect(
    project.compile(
      [...NAMES, 'sliced'].map(name => `use-${name}.ts`),
      options,
    ),
  ).toBe('');
});

test('the nasty one compiles as CommonJS with legacy decorators, and keeps its declarations', () => {
  const options = {
    module: 'node16',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    declaration: true,
    stripInternal: true,
    noEmit: false,
    outDir: 'out',
  };
  expect(project.compile(['use-nasty.ts'], options)).toBe('');
  expect(readFileSync(join(project.root, 'out/nasty.d.ts'), 'utf8')).toContain('class Odd<');
});

test.each(NAMES)('the schema in the %s module is the original, but for descriptions', name => {
  const print = (definition: object) => {
    const text = JSON.stringify(definition, (key, value) =>
      key === 'description' || key === 'specifiedByURL' ? undefined : value,
    );
    const schema = buildClientSchema({ __schema: JSON.parse(text) }, { assumeValid: true });
    return printSchema(lexicographicSortSchema(schema));
  };
  const embedded = modules[name].createSchema().registry.definition;
  expect(print(embedded)).toBe(print(introspections[name].__schema));
});

test("GitHub's module runs", async () => {
  const repository = ({ name }) => ({
    name,
    stargazerCount: 1500,
    createdAt: '2011-01-26T19:01:12Z',
    url: 'https://example.com/hello',
    object: { __typename: 'Blob', text: '# Hello' },
    issues: ({ states }) => ({ nodes: [{ state: states[0], fullDatabaseId: '9007199254740993' }] }),
  });
  expect(
    await runAgainst('github', buildClientSchema(introspections.github), { repository }),
  ).toEqual({
    isRepo: true,
    popular: true,
    year: 2011,
    host: 'example.com',
    readme: '# Hello',
    issues: [{ state: 'CLOSED', fullDatabaseId: 9007199254740993n }],
  });
});

test("Shopify's module runs", async () => {
  const cartCreate = ({ input }) => ({
    cart: {
      createdAt: '2024-02-03T00:00:00Z',
      totalQuantity: input.lines[0].quantity,
      cost: { totalAmount: { amount: '4.5', currencyCode: input.buyerIdentity.countryCode + 'F' } },
    },
  });
  expect(
    await runAgainst('shopify', buildClientSchema(introspections.shopify), { cartCreate }),
  ).toEqual({
    year: 2024,
    quantity: 2,
    price: '4.50 CHF',
  });
});

test('the nasty module runs, and none of its text does', async () => {
  const rootValue = {
    odd: ({ input }) => ({
      constructor: 'built',
      // Anything with a method of this name would be awaited.
      then: 'later',
      name: 'odd',
      length: input.length,
      toString: 'text',
      new: input.then,
    }),
    all: NASTY_TYPES.map(name => ({ __typename: name, name })),
  };
  const outcome = await runAgainst('nasty', buildSchema(NASTY, { assumeValid: true }), rootValue);

  expect(outcome).toEqual({
    fields: ['built', 'later', 'odd', 3, 'text', 'constructor', 'ODD'],
    found: ['Blob', 'Object', 'Promise', 'Schema', 'createSchema', 'string', 'default', 'class'],
    implementers: NASTY_TYPES.length,
    values: ['default', 'constructor', 'toString', 'new', '__proto__'],
  });
  expect(globalThis).not.toHaveProperty('pwned');
  expect(Object.keys(modules.nasty).filter(name => /^(default|then)$/.test(name))).toEqual([]);
});
