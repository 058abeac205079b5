import fc from 'fast-check';
import {
  buildClientSchema,
  executeSync,
  getNamedType,
  getNullableType,
  getVariableValues,
  isAbstractType,
  isEnumType,
  isLeafType,
  isListType,
  parse,
  validate,
} from 'graphql';
import { HttpResponse, Schema, SelectionError } from 'snugql';
import { RandomOperations, toBuild, toDocument } from '../../support/random-operations';
import { GITHUB_JSON, introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 250);
const SAMPLES = { Int: 1, Float: 0.5, Boolean: true };

describe.each([
  ['GitHub', GITHUB_JSON],
  ['Shopify', SHOPIFY_JSON],
])("on %s's schema", (_, file) => {
  const introspection = introspectionAt(file);
  const oracle = buildClientSchema(introspection, { assumeValid: true });
  const schema = Schema.fromIntrospection(introspection);

  function accepts(text: string, variables): boolean {
    const document = parse(text);
    const { variableDefinitions = [] } = document.definitions[0] as any;
    return (
      !validate(oracle, document).length &&
      !getVariableValues(oracle, variableDefinitions, variables).errors
    );
  }

  /** Executes a document, and notes the arguments that reach each resolver. */
  function resolve(text: string, variableValues) {
    const seen = {};
    const sample = type => {
      const named = getNamedType(type);
      if (isListType(getNullableType(type))) return [sample((getNullableType(type) as any).ofType)];
      if (isAbstractType(named)) return { __typename: oracle.getPossibleTypes(named)[0].name };
      if (isEnumType(named)) return named.getValues()[0].name;
      return isLeafType(named) ? (SAMPLES[named.name] ?? 'text') : {};
    };
    const fieldResolver = (_source, args, _context, { path, returnType }) => {
      seen[JSON.stringify(path)] = args;
      return sample(returnType);
    };
    const reply = executeSync({
      schema: oracle,
      document: parse(text),
      variableValues,
      fieldResolver,
    });
    return { seen, reply };
  }

  test('we accept exactly what graphql-js accepts, and arguments reach resolvers unchanged', () => {
    const tally = { accepted: 0, refused: 0 };
    const property = fc.property(
      fc.gen(),
      fc.constantFrom(0, 0.02),
      fc.constantFrom('query', 'mutation'),
      (draw, mistakes, kind) => {
        const root = kind === 'query' ? oracle.getQueryType() : oracle.getMutationType();
        const steps = new RandomOperations(oracle, draw, mistakes).steps(root, 3);
        const { text, variables } = toDocument(oracle, kind, steps);
        const build = () => schema[kind](toBuild(steps));
        if (!accepts(text, variables)) {
          tally.refused++;
          expect(build).toThrow(SelectionError);
          return;
        }
        tally.accepted++;
        const operation = build();
        const sent = JSON.parse(operation.request.content as string);
        expect(accepts(sent.query, sent.variables)).toBe(true);
        const { seen, reply } = resolve(sent.query, sent.variables);
        expect(seen).toEqual(resolve(text, variables).seen);
        expect(operation.load(new HttpResponse(200, JSON.stringify(reply)))).toEqual(reply.data);
      },
    );
    fc.assert(property, { seed: 20261220, numRuns, endOnFailure: true });
    expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(numRuns / 10);
  });
});
