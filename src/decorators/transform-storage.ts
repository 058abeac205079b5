/** class-transformer keeps `@Transform` functions here and has no public way to list them. */
export function transformStorage(): unknown {
  return require('class-transformer/cjs/storage.js').defaultMetadataStorage;
}
