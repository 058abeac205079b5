/**
 * For the CLI: maps each function that `prepare` has made to an operation or a connection with
 * placeholders for its values. A template is only inspected, and never run.
 */
export const templates = /* @__PURE__ */ new WeakMap<object, object>();
