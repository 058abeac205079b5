import type { planConnection } from './connection-plan';
import type { ConnectionPlan } from './page-style';

/** What a store, and the command, need to know of a connection. */
export interface ConnectionSource {
  /** What it was built from. */
  given(): Parameters<typeof planConnection>;
  /** Each connection brings the code that plans it, so a page that builds none is without that code. */
  plan(): ConnectionPlan;
}

export const connectionSources = /* @__PURE__ */ new WeakMap<object, ConnectionSource>();
