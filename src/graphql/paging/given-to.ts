import { hiddenSlot } from '../values/hidden-slot';
import type { planConnection } from './connection-plan';

/** What a connection was made from, for a store to plan it by: in a browser it has no plan yet. */
export const givenTo = /* @__PURE__ */ hiddenSlot<() => Parameters<typeof planConnection>>();
