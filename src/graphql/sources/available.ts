// The sources that only some platforms have. The build resolves each platform test, which keeps the
// code behind it out of a browser's bundle.
import { partMissing } from '../../core/http/cannot-load';
import { UsageError } from '../../core/http/errors';
import { files, loadGraphQL } from '../../platform';
import { graphqlModule } from '../registry/graphql-module';
import { graphqlSupport, type Support } from './graphql-support';
import type * as SchemaFile from './schema-file';

/** The code that needs graphql-js, from the option `graphql` or else with the installed package. */
export function supportOf(given: unknown): Support {
  const library = graphqlModule(given);
  return (loadGraphQL ? graphqlSupport(library) : given) as Support;
}

export function schemaFiles(): Promise<typeof SchemaFile> {
  if (files) return import('./schema-file').catch(partMissing);
  throw new UsageError('There are no files here. Use Schema.fromIntrospection or Schema.fromUrl.');
}
