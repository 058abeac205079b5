import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const packages = join(__dirname, '../../node_modules');

export const GITHUB_JSON = join(packages, '@octokit/graphql-schema/schema.json');
export const GITHUB_SDL = join(packages, '@octokit/graphql-schema/schema.graphql');
export const SHOPIFY_JSON = join(packages, '@shopify/hydrogen-react/storefront.schema.json');

/** The `{ __schema }` in one of the JSON files above. */
export function introspectionAt(file: string) {
  const json = JSON.parse(readFileSync(file, 'utf8'));
  return json.data ?? json;
}
