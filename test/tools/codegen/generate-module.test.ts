import { Schema, SchemaError } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { FORGE, thrownBy } from '../../support/forge';
import { nastyIntrospection } from './nasty-schema';

const generate = (introspection: unknown) =>
  generateModule(Schema.fromIntrospection(introspection).registry);

test('the text does not depend on the order of types, members of unions or directives', () => {
  const reversed = nastyIntrospection();
  reversed.__schema.directives.reverse();
  for (const type of reversed.__schema.types.reverse()) {
    type.possibleTypes?.reverse();
    type.interfaces?.reverse();
  }
  expect(generate(reversed)).toBe(generate(nastyIntrospection()));
});

test('descriptions, defaults and deprecations become TSDoc', () => {
  const text = generateModule(Schema.fromSDL(FORGE).registry);
  expect(text).toContain('/** A place for code. */\nexport class Repository<');
  expect(text).toContain('/** @deprecated Use stargazerCount. */\n  watcherCount:');
  expect(text).toContain('/** @defaultValue 200 */\n  limit?:');
});

test('no URL of the schema is written', () => {
  const sdl = `scalar At @specifiedBy(url: "https://spec.example/at") type Query { at: At }`;
  const schema = Schema.fromSDL(sdl, { url: 'https://me:secret@api.example/graphql' });
  expect(generateModule(schema.registry)).not.toMatch(/secret|\.example/);
});

test('the text has no control character, lone surrogate or line separator', () => {
  expect(generate(nastyIntrospection())).not.toMatch(/(?!\n)[\p{Cc}\p{Cs}\p{Cf}\u2028\u2029]/u);
});

const EVIL = "x'; process.exit(); '";
const find = (schema, name: string) => schema.types.find(type => type.name === name);
const odd = schema => find(schema, 'Query').fields[0];

test.each<[string, (schema: any) => unknown, string]>([
  ['a type name', s => s.types.push({ kind: 'SCALAR', name: EVIL }), 'not a GraphQL name'],
  ['a name with a line break', s => (odd(s).name = 'odd\n'), 'not a GraphQL name'],
  ['a field name', s => (odd(s).name = EVIL), 'not a GraphQL name'],
  ['an argument name', s => (odd(s).args[0].name = EVIL), 'not a GraphQL name'],
  ['an input field', s => (find(s, 'One').inputFields[0].name = EVIL), 'not a GraphQL name'],
  ['an enum value', s => (find(s, 'enum').enumValues[0].name = EVIL), 'not a GraphQL name'],
  ['a directive', s => (s.directives[0].name = EVIL), 'not a GraphQL name'],
  ['a location', s => s.directives[0].locations.push(EVIL), 'not a GraphQL name'],
  ['a kind', s => (find(s, 'Nothing').kind = EVIL), 'no known kind'],
  ['a reference', s => (odd(s).type.ofType.name = EVIL), 'that the schema lacks'],
  ['a union member', s => (find(s, 'Anything').possibleTypes[0].name = EVIL), 'schema lacks'],
  ['a root', s => (s.queryType.name = EVIL), 'that the schema lacks'],
  ['a wrapper', s => (odd(s).type.kind = EVIL), 'has a malformed type'],
  ['an input type as a result', s => (odd(s).type.ofType.name = 'One'), 'cannot refer to "One"'],
  ['a repeated field', s => find(s, 'Query').fields.push(odd(s)), 'has "odd" twice'],
  ['fields that are no list', s => (find(s, 'Query').fields = EVIL), 'not a list'],
])('a schema is refused for %s', (_, corrupt, message) => {
  const introspection = nastyIntrospection();
  corrupt(introspection.__schema);
  const error = thrownBy(() => generate(introspection));
  expect(error).toBeInstanceOf(SchemaError);
  expect(error.message).toContain(message);
});
