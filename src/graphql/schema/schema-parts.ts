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
 * The optional features of a schema, each under the name by which a program uses it. Bundlers
 * cannot drop an unused method, so this code is passed to a schema from outside. A sliced module
 * passes only the parts that its program mentions.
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
