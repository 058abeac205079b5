import { transformOf } from '../decorators/transforms';
import { IncrementalOperation } from '../live/incremental-operation';
import { Subscription } from '../live/subscription';
import { connectionFor } from '../paging/connection-for';
import { deserialize } from '../stored/deserialize';
import { serialize } from '../stored/serialize';
import { NUMBER_KINDS } from '../values/number-kinds';
import { TIME_KINDS } from '../values/time-kinds';
import { describe } from './describe';
import { fragment } from './fragment';
import { prepare } from './prepare';
import type { SchemaParts } from './schema-parts';

/** All but those in class-parts.ts. */
export const ALL_PARTS: SchemaParts = {
  defer: IncrementalOperation,
  describe,
  deserialize,
  fragment,
  numbers: NUMBER_KINDS,
  paginate: connectionFor,
  prepare,
  serialize,
  subscription: Subscription,
  times: TIME_KINDS,
  transform: transformOf,
};
