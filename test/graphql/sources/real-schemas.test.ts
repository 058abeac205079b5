import { buildClientSchema, getVariableValues, parse, validate } from 'graphql';
import { Field, ObjectType, Schema } from 'snugql';
import { DateTime, HELLO, Repo, URI } from '../../support/forge';
import { GITHUB_JSON, GITHUB_SDL, introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';

/** What graphql-js has against the request that an operation sends. */
function judge(file: string) {
  const oracle = buildClientSchema(introspectionAt(file), { assumeValid: true });
  return operation => {
    const { query, variables } = JSON.parse(operation.request.content);
    const document = parse(query);
    const { variableDefinitions } = document.definitions[0] as any;
    const { errors = [] } = getVariableValues(oracle, variableDefinitions, variables);
    return [
      ...validate(oracle, document),
      ...validate(oracle, parse(String(operation))),
      ...errors,
    ];
  };
}

describe('GitHub', () => {
  const objections = judge(GITHUB_JSON);

  test.each([
    ['JSON', GITHUB_JSON],
    ['SDL', GITHUB_SDL],
  ])('graphql-js accepts what is built on its %s', async (_, file) => {
    const schema = await Schema.fromPath(file, { types: [DateTime, URI, Repo] });
    const filterBy = { since: new Date(0), states: ['OPEN'] };
    const orderBy = { field: 'CREATED_AT', direction: 'DESC' };
    const operations = [
      schema.query(_ =>
        _.rateLimit(_ => _.remaining.resetAt)
          .$as('hello')
          .repository(HELLO, Repo),
      ),
      schema.query(_ =>
        _.repository(HELLO, _ =>
          _.issues({ first: 5, filterBy, orderBy }, _ =>
            _.nodes(_ =>
              _.title.author(_ => _.login).labels({ first: 2 }, _ => _.nodes(_ => _.name)),
            ),
          ),
        ),
      ),
      schema.query(_ =>
        _.search({ query: 'a', type: 'REPOSITORY', first: 1 }, _ =>
          _.nodes(_ => _.$on(Repo).$on('User', _ => _.login)),
        ),
      ),
      schema.mutation(_ =>
        _.createIssue({ input: { repositoryId: 1, title: 'x', labelIds: 'L' } }, _ =>
          _.issue(_ => _.number),
        ),
      ),
    ];
    expect(operations.flatMap(objections)).toEqual([]);
  });
});

describe('Shopify', () => {
  test('graphql-js accepts what is built on it, under its own root names', async () => {
    @ObjectType('MoneyV2')
    class Money {
      @Field() amount!: string;
      @Field() currencyCode!: string;
    }
    const schema = await Schema.fromPath(SHOPIFY_JSON, { types: [Money] });
    const operations = [
      schema.query(_ =>
        _.$directive('inContext', { country: 'NL' }).products({ first: 3, sortKey: 'PRICE' }, _ =>
          _.nodes(_ => _.title.priceRange(_ => _.minVariantPrice(Money))),
        ),
      ),
      schema.mutation(_ =>
        _.cartCreate({ input: { lines: [{ merchandiseId: 'gid://1', quantity: 2 }] } }, _ =>
          _.cart(_ => _.id),
        ),
      ),
    ];
    expect(operations.flatMap(judge(SHOPIFY_JSON))).toEqual([]);
    expect(() => schema.query(_ => _.prodcts)).toThrow(
      'QueryRoot has no field "prodcts" (at query). Did you mean "products"?',
    );
  });
});
