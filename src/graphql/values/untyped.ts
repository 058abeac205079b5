/** A part of a result that no class or generated type describes. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would need a cast on every read
export type Untyped = any;
