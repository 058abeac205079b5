import { Subscription } from '../../live/subscription';
import type { SchemaParts } from '../schema-parts';

/** Subscriptions, built or written. */
export const subscription: object = { subscription: Subscription } satisfies SchemaParts;
