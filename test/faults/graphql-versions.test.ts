import { HttpResponse, Schema } from 'snugql';
import { DateTime, FORGE, Repo, thrownBy, URI } from '../support/forge';

// A mistake's kind is read from graphql-js's wording, which its versions change.
describe.each(['graphql', 'graphql-17'])('with the package %s, a written document', name => {
  const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo], graphql: require(name) });

  test.each([
    ['{ nope }', 'NoSuchField'],
    ['{ echo(label: { name: "a", nope: 1 }) }', 'NoSuchField'],
    ['{ echo(nope: 1) }', 'NoSuchArgument'],
    ['{ big @include(if: true, nope: 1) }', 'NoSuchArgument'],
    ['{ node { id } }', 'MissingArgument'],
    ['{ big @include }', 'MissingArgument'],
    ['{ echo(label: {}) }', 'MissingArgument'],
    ['{ big { a } }', 'SelectionsNotSupported'],
    ['{ rateLimit }', 'SelectionRequired'],
    ['{ a: big a: echo }', 'FieldConflict'],
    ['{ echo(int: "a") }', 'InvalidArgumentType'],
    ['{ echo(state: NOPE) }', 'InvalidArgumentType'],
    ['{ echo(label: 1) }', 'InvalidArgumentType'],
    ['{ node(id: null) { id } }', 'InvalidArgumentType'],
    ['{ echo(by: { id: 1, name: "a" }) }', 'InvalidArgumentType'],
    ['{ echo(by: { id: null }) }', 'InvalidArgumentType'],
    ['query ($a: ID) { echo(by: { id: $a }) }', 'InvalidArgumentType'],
    ['query ($a: String) { echo(int: $a) }', 'InvalidArgumentType'],
    ['{ ...Missing }', 'InvalidSelection'],
    ['{ ...A } fragment A on Root { ...A }', 'InvalidSelection'],
    ['type A { a: Int }', 'InvalidSelection'],
    ['{ big', 'InvalidSelection'],
    ['', 'InvalidSelection'],
  ])('%j is refused as %s', (text, cause) => {
    expect(thrownBy(() => schema.operation(text)).cause.name).toBe(cause);
  });

  test('is refused for a root type that the schema lacks', () => {
    expect(() => schema.operation('subscription { a }')).toThrow(/subscription/);
  });

  test('runs, from text or parsed, with fragments, lists and defaults', () => {
    const text = `query ($t: [[DateTime]], $f: Filter = {}) { echo(times: $t, filter: $f) search { ...R } }
      fragment R on Repository { ... { createdAt } }`;
    const search = [{ __typename: 'Repository', createdAt: '2020-01-01' }];
    const response = new HttpResponse(200, JSON.stringify({ data: { echo: 1, search } }));
    for (const document of [text, require(name).parse(text)]) {
      const operation = schema.operation(document, { t: new Date(0) });
      expect(operation.variables).toEqual({ t: [['1970-01-01T00:00:00.000Z']] });
      expect(operation.load(response).search[0].createdAt).toEqual(new Date('2020-01-01'));
    }
  });
});
