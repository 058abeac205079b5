import type { planConnection } from './connection-plan';
import type { ConnectionPlan } from './page-style';

/** What a store and the CLI need to know about a connection. */
export interface ConnectionSource {
  /** The arguments that the connection was built from. */
  given(): Parameters<typeof planConnection>;
  /**
   * Plans the connection. It is a method so that a bundle with no connections omits the planner.
   */
  plan(): ConnectionPlan;
}

export const connectionSources = /* @__PURE__ */ new WeakMap<object, ConnectionSource>();
