// @ts-expect-error The package has no types at this path, which is the build that bundlers pick.
import { defaultMetadataStorage } from 'class-transformer/esm5/storage.js';

export function transformStorage(): unknown {
  return defaultMetadataStorage;
}
