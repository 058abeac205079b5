// What a sliced module may ask for. Modules name them, so a part is never renamed or dropped.
import { checkedField } from '../decorators/checked-field';
import { IncrementalOperation } from '../live/incremental-operation';
import { Subscription } from '../live/subscription';
import { connectionFor } from '../paging/connection-for';
import { deserialize as deserializeResult } from '../stored/deserialize';
import { serialize as serializeResult } from '../stored/serialize';
import { NUMBER_KINDS } from '../values/number-kinds';
import { TIME_KINDS } from '../values/time-kinds';
import { describe as describeType } from './describe';
import { fragment as checkedFragment } from './fragment';
import { prepare as prepareOperation } from './prepare';
import type { SchemaParts } from './schema-parts';

/** `$field`, and the metadata polyfill that decorators need. */
export const $field: object = { $field: checkedField } satisfies SchemaParts;

/** The merging of replies to `@defer` and `@stream`. */
export const defer: object = { defer: IncrementalOperation } satisfies SchemaParts;

/** `schema.describe`. */
export const describe: object = { describe: describeType } satisfies SchemaParts;

/** `schema.deserialize`. */
export const deserialize: object = { deserialize: deserializeResult } satisfies SchemaParts;

/** `schema.fragment`. */
export const fragment: object = { fragment: checkedFragment } satisfies SchemaParts;

/** The kinds of scalars that hold numbers, or JSON with numbers in it. */
export const numbers: object = { numbers: NUMBER_KINDS } satisfies SchemaParts;

/** `schema.paginate`. */
export const paginate: object = { paginate: connectionFor } satisfies SchemaParts;

/** `schema.prepare`. */
export const prepare: object = { prepare: prepareOperation } satisfies SchemaParts;

/** `schema.serialize`. */
export const serialize: object = { serialize: serializeResult } satisfies SchemaParts;

/** Subscriptions, built or written. */
export const subscription: object = { subscription: Subscription } satisfies SchemaParts;

/** The kinds of scalars that load as a `Date`. */
export const times: object = { times: TIME_KINDS } satisfies SchemaParts;
