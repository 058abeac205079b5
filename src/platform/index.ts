// The one way in to `platform`. The build for browsers reads `./web` in place of `./node`.
import type * as node from './node';
import type { Platform } from './platform';
import type * as web from './web';

export type { ClassTransformer } from './class-transformer';
export type { Coding } from './platform';
export { hasCookieJar, inBrowser, isFetchRuntime, isolatesRequests } from './host';
export { isProduction } from './mode';
export {
  codingOf,
  decodeBytes,
  downloadsCode,
  files,
  graphqlForTests,
  loadAxios,
  loadGraphQL,
  loadValidator,
  now,
  sha256,
  socketClass,
  transformDecorators,
  transformers,
  tunnelTransport,
} from './node';

type Implementation<Module extends Platform> = Module;

/** Fails to compile when either build lacks a member. */
export type Builds = Implementation<typeof node> | Implementation<typeof web>;
