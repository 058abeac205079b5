/** The key of the method that Node's `util.inspect` and `console.log` call. */
export const inspect: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');
