import { graphqlModule } from '../registry/graphql-module';
import type { Support } from './graphql-support';

/** What the option `graphql` gives. Only that brings the code for it into a bundle. */
export function supportOf(given: unknown): Support {
  graphqlModule(given);
  return given as Support;
}
