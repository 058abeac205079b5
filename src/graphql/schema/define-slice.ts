import { transformOf } from '../decorators/transforms';
import type { Api } from '../selection/types/api-types';
import type { ModuleSource } from './open-module';
import { openSlice } from './open-slice';
import type { Schema } from './schema';

/** `openSlice` for a module of format 3 or 4, which never names the part `transform`. */
export function defineSlice(
  source: ModuleSource,
  named: readonly object[],
): <A extends Api>(options?: object) => Schema<A> {
  return openSlice(source, [...named, { transform: transformOf }]);
}
