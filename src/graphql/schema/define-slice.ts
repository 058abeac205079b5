import { Subscription } from '../live/subscription';
import { Operation } from '../operation/operation';
import type { Plan } from '../operation/plan';
import { Registry } from '../registry/registry';
import type { Api } from '../selection/types/api-types';
import { BaseSchema } from './base-schema';
import { type ModuleSource, openModule } from './open-module';
import type { Schema } from './schema';

function undeferred<T>(plan: Plan): Operation<T> {
  return plan.kind === 'subscription' ? new Subscription(plan) : new Operation(plan);
}

/**
 * `defineModule` for a slice with no `@defer` or `@stream`. It keeps their merging, the table of
 * common scalars and the readers of schemas out of a bundle. Only `snugql generate` has a use for it.
 */
export function defineSlice(source: ModuleSource): <A extends Api>(options?: object) => Schema<A> {
  const common = new Map(source.common);
  return openModule(
    source,
    type => common.get(type.name) ?? 'Unknown',
    (definition, options, facts) =>
      new BaseSchema(new Registry(definition, options, facts), undeferred) as unknown as Schema,
  );
}
