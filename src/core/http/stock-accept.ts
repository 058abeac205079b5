/** The `Accept` header of a GraphQL operation, which an executor's default headers may replace. */
export const STOCK_ACCEPT = 'application/graphql-response+json, application/json;q=0.9';
