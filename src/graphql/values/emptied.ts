// A field whose value is `undefined` is left out of an input. That turns the filter
// `{ id: { _eq: undefined } }` into `{ id: {} }`, which to Hasura and others means every row.

/** The usual names of the arguments and input fields that filter rows. */
export const FILTER = /^(where|filters?)$/;

/** The JSON objects from which an undefined field has been left out. */
export const hadUndefinedFields = /* @__PURE__ */ new WeakSet<object>();

/** An object of the entries that are defined, each converted. */
export function withoutUndefined(
  entries: readonly (readonly [string, unknown])[],
  convert: (value: unknown, key: string) => unknown,
): object {
  const given = entries.filter(([, value]) => value !== undefined);
  const json = Object.fromEntries(given.map(([key, value]) => [key, convert(value, key)]));
  if (given.length < entries.length) hadUndefinedFields.add(json);
  return json;
}
