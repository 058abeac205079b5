import type { checkedField } from '../decorators/checked-field';
import type { transformOf } from '../decorators/transforms';
import type { Subscription, SubscriptionOptions } from '../live/subscription';
import type { Operation } from '../operation/operation';
import type { Plan } from '../operation/plan';
import type { connectionFor } from '../paging/connection-for';
import type { classWithValues } from '../selection/class-parameters';
import type { deserialize } from '../stored/deserialize';
import type { serialize } from '../stored/serialize';
import type { Conversions } from '../values/scalar-kinds';
import type { describe } from './describe';
import type { fragment } from './fragment';
import type { prepare } from './prepare';

/**
 * The code that only some programs reach, under the word by which they do. No bundler drops a
 * method, so a schema is handed these, and a sliced module hands it those that its program names.
 */
export interface SchemaParts extends Conversions {
  readonly $field?: typeof checkedField;
  readonly $with?: typeof classWithValues;
  readonly defer?: new <T>(plan: Plan) => Operation<T>;
  readonly describe?: typeof describe;
  readonly deserialize?: typeof deserialize;
  readonly fragment?: typeof fragment;
  readonly paginate?: typeof connectionFor;
  readonly prepare?: typeof prepare;
  readonly serialize?: typeof serialize;
  readonly subscription?: new <T>(plan: Plan, options?: SubscriptionOptions) => Subscription<T>;
  readonly transform?: typeof transformOf;
}
