/** A part of the introspection schema that not every server has. */
export interface Feature {
  readonly type: string;
  readonly field: string;
  /** Set when the field is old, and only this argument of it is new. */
  readonly argument?: string;
  /** When servers began to have it, roughly. Only the order matters. */
  readonly year: number;
  /** The field that later replaced this one, such as `isOneOf` for `oneOf`. */
  readonly before?: string;
}

const argument = 'includeDeprecated';

export const ALL_FEATURES: Features = [
  { type: '__Type', field: 'isOneOf', year: 2024 },
  { type: '__Type', field: 'oneOf', year: 2023, before: 'isOneOf' },
  { type: '__Type', field: 'specifiedByURL', year: 2022 },
  { type: '__Type', field: 'specifiedByUrl', year: 2021, before: 'specifiedByURL' },
  { type: '__Type', field: 'inputFields', argument, year: 2020 },
  { type: '__Field', field: 'args', argument, year: 2020 },
  { type: '__Directive', field: 'args', argument, year: 2020 },
  { type: '__InputValue', field: 'isDeprecated', year: 2020 },
  { type: '__InputValue', field: 'deprecationReason', year: 2020 },
  { type: '__Schema', field: 'description', year: 2019 },
  { type: '__Directive', field: 'isRepeatable', year: 2019 },
  { type: '__Directive', field: 'locations', year: 2017 },
  { type: '__Schema', field: 'subscriptionType', year: 2016 },
  { type: '__Directive', field: 'onOperation', year: 2015, before: 'locations' },
  { type: '__Directive', field: 'onFragment', year: 2015, before: 'locations' },
  { type: '__Directive', field: 'onField', year: 2015, before: 'locations' },
];

/** The features that a server is not yet known to lack. */
export type Features = readonly Feature[];

/** The features to ask for. An older field is left out as long as its replacement may exist. */
export function inUse(features: Features): Features {
  return features.filter(({ before }) => !features.some(({ field }) => field === before));
}

/** The query for a whole schema. `depth` is how many lists and non-nulls a type may have. */
export function introspectionQuery(features: Features, depth: number): string {
  const used = inUse(features);
  const plain = (type: string): string =>
    used
      .filter(feature => feature.type === type && !feature.argument)
      .map(({ field, before }) => {
        if (field === 'subscriptionType') return `${field} { name }`;
        return before && type === '__Type' ? `${before}: ${field}` : field;
      })
      .join(' ');
  const all = (type: string, field: string): string =>
    used.some(feature => feature.type === type && feature.field === field)
      ? `${field}(${argument}: true)`
      : field;
  const member = 'name description isDeprecated deprecationReason';
  // Gateways that block or exempt introspection know it by this operation name.
  return `query IntrospectionQuery {
  __schema {
    queryType { name } mutationType { name } ${plain('__Schema')}
    types {
      kind name description ${plain('__Type')}
      fields(${argument}: true) {
        ${member} ${all('__Field', 'args')} { ...InputValue } type { ...TypeRef }
      }
      ${all('__Type', 'inputFields')} { ...InputValue }
      interfaces { kind name }
      enumValues(${argument}: true) { ${member} }
      possibleTypes { kind name }
    }
    directives {
      name description ${plain('__Directive')} ${all('__Directive', 'args')} { ...InputValue }
    }
  }
}
fragment InputValue on __InputValue {
  name description type { ...TypeRef } defaultValue ${plain('__InputValue')}
}
fragment TypeRef on __Type { ${'kind name ofType { '.repeat(depth)}kind name${' }'.repeat(depth)} }`;
}

const META_TYPES = ['__Schema', '__Type', '__Field', '__InputValue', '__Directive'];

/** Asks a server of any age what its introspection types hold. */
export const FEATURE_QUERY = `query IntrospectionQuery { ${META_TYPES.map(
  type =>
    `${type.slice(2)}: __type(name: "${type}") { fields(${argument}: true) { name args { name } } }`,
).join(' ')} }`;

interface MetaType {
  readonly fields?: readonly ({ name?: string; args?: readonly { name?: string }[] } | null)[];
}

/** `features` without those that the reply to {@link FEATURE_QUERY} shows to be absent. */
export function offered(features: Features, reply: Record<string, unknown>): Features {
  return features.filter(({ type, field, argument }) => {
    const fields = (reply[type.slice(2)] as MetaType | null | undefined)?.fields;
    if (!Array.isArray(fields) || !fields.length) return true;
    const found = fields.find(other => other?.name === field);
    return found && (!argument || [found.args].flat().some(arg => arg?.name === argument));
  });
}
