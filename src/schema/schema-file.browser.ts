import { UsageError } from '../http/errors';

function noFiles(): never {
  throw new UsageError('A browser has no files. Use Schema.fromIntrospection or Schema.fromUrl.');
}

export { noFiles as readSchemaFile, noFiles as writeSchemaFile };
