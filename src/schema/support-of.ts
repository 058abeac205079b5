import { graphqlModule } from '../registry/graphql-module';
import { graphqlSupport, type Support } from './graphql-support';

/** What the option `graphql` gives, or else the same with the installed package. */
export function supportOf(given: unknown): Support {
  return graphqlSupport(graphqlModule(given)) as Support;
}
