// Recognizes the custom scalars of well-known servers. `Time`, `Date`, `Timestamp` and `Duration`
// are left out on purpose: each means different things on different servers.
import type { TypeDefinition } from '../registry/introspection';
import type { ScalarKind } from './scalar-kinds';

type Table = readonly (readonly [ScalarKind, RegExp])[];

// The registry at scalars.graphql.org, Hot Chocolate's older site, and the standards themselves.
const BY_URL: Table = [
  ['LocalDateTime', /graphql\.org\/.*\/local-date-time\b/],
  ['DateTime', /graphql(\.org|-scalars\.com)\/(.*\/)?(date-time|instant)\b/],
  ['Date', /graphql\.org\/.*\/(local-)?date\b/],
  ['Long', /graphql\.org\/.*\/(unsigned-)?long\b/],
  ['BareDecimal', /graphql\.org\/chillicream\/decimal\b/],
  ['Number', /graphql\.org\/chillicream\/(unsigned-)?(byte|short|int)\b/],
  [
    'String',
    /graphql\.org\/chillicream\/(base64|duration|local-time|time-span|ur[il]|uuid)|rfc(1738|398[67]|4122|9562)\b|url\.spec\.whatwg/,
  ],
  ['JSON', /graphql\.org\/chillicream\/any\b|ECMA-404|rfc(7159|8259)\b/i],
];

// Lower-case names are Hasura's, which takes them from Postgres.
const BY_NAME: Table = [
  [
    'DateTime',
    /^((ISO8601|Precise|AWS|Offset|Zoned)?DateTime|DateTimeISO|Datetime|GitTimestamp|timestamptz)$/,
  ],
  ['DateTimeOrText', /^DateTimeOrDuration$/],
  ['LocalDateTime', /^((Local|Naive)DateTime|timestamp)$/],
  ['Date', /^((ISO8601|AWS|Local)Date|date)$/],
  ['DateOrText', /^TimelessDate(OrDuration)?$/],
  ['UnixSeconds', /^AWSTimestamp$/],
  ['BigInt', /^(BigInt|UnsignedInt64|bigint)$/],
  ['Long', /^(Unsigned)?Long$/],
  ['Decimal', /^((Positive|Big)?Decimal|BigFloat|numeric)$/],
  [
    'Number',
    /^(((Non)?(Positive|Negative)|Unsigned)(Int|Float)|SafeInt|(Unsigned)?Short|Minute|Hour|smallint|float8)$/,
  ],
  ['JSON', /^(JSON(Object)?|Json|GeoJSON|GenericScalar|Metadata|KeyValueHash|Any|jsonb?)$/],
  [
    'String',
    /^(U(RI|RL|ri|rl|UID|uid|LID)|G(UID|lobalID|it(ObjectID|Refname|SSHRemote))|ObjectID|Cuid2?|HTML|X509Certificate|Base64(String|EncodedBinary)|J(SON|son)String|JWT|Color|UntrustedRegexp|Cursor|(Internet|Cidr|Email)Address|MacAddress8?|BitString|AWS(Email|IPAddress|JSON|Phone|Time|URL)|Local(End)?Time|TimeSpan|TimeZone|UtcOffset|ISO8601Duration|NonEmptyString|(Phone|Account|Routing)Number|(Postal|Country|HexColor)Code|Currency|Locale|SemVer|Hexadecimal|(RGB|HSL)A?|IP(v4|v6)?|MAC|I(BAN|SBN)|uuid|citext|bpchar|bytea|inet|cidr|macaddr|interval|time(tz)?)$/,
  ],
];

function lookUp(table: Table, key: string): ScalarKind | undefined {
  return table.find(([, pattern]) => pattern.test(key))?.[0];
}

/** A scalar's kind by its `@specifiedBy` URL, or else by its name. */
export function commonKind(type: TypeDefinition): ScalarKind {
  const { name, specifiedByUrl } = type as TypeDefinition & { specifiedByUrl?: string };
  const [url, description] = [type.specifiedByURL ?? specifiedByUrl ?? '', type.description ?? ''];
  // RFC 3339 defines moments, days and times of day alike.
  if (/rfc3339\b/.test(url) && !/^(Local|Offset)?Time$|^Local.*Time$/.test(name)) {
    return /Date$/.test(name) ? 'Date' : 'DateTime';
  }
  const specified = lookUp(BY_URL, url);
  if (specified) return specified;
  // JavaScript servers need these as strings, to avoid rounding. Hot Chocolate takes only bare
  // numbers.
  if (name === 'Long' && /BigInt|string/.test(description)) return 'BigInt';
  if (name === 'Decimal' && /`Decimal` scalar type(\.| represents a decimal)/.test(description)) {
    return 'BareDecimal';
  }
  // GitLab has a scalar for the id of each type.
  if (/ID$/.test(name) && /global ID/.test(description)) return 'String';
  return lookUp(BY_NAME, name) ?? 'Unknown';
}
