/**
 * For the command: behind each function that `prepare` has made, an operation or a connection that
 * has placeholders for values. It is only to be looked at, and never run.
 */
export const templates = /* @__PURE__ */ new WeakMap<object, object>();
