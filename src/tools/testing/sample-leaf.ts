// Makes up the JSON of a scalar or an enum, in a form that the schema's class for it can load.
import { UsageError } from '../../core/http/errors';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { commonKind } from '../../graphql/values/common-scalars';
import { digest } from '../../graphql/values/digest';
import { sameJson } from '../../graphql/values/json-value';
import { type Codec, codecOf } from '../../graphql/values/leaf-codec';
import type { ScalarKind } from '../../graphql/values/scalar-kinds';

/** The field that a value is for. The same `identity` always gives the same value. */
export interface Place {
  readonly owner: string;
  readonly field: string;
  readonly identity: string;
}

interface Seeded extends Place {
  readonly hex: string;
  /** Below 2^31. */
  readonly n: number;
}

// A second between 2020 and 2025.
const seconds = ({ n }: Seeded): number => 1_577_836_800 + (n % 157_766_400);
const moment = (seeded: Seeded): string => new Date(seconds(seeded) * 1000).toISOString();

const FORMS = {
  moment,
  day: seeded => moment(seeded).slice(0, 10),
  local: seeded => moment(seeded).slice(0, 19),
  clock: seeded => moment(seeded).slice(11, 19),
  digits: ({ n }) => String(n),
  decimal: ({ n }) => `${n % 1000}.${(n % 9) + 1}`,
  small: ({ n }) => (n % 100) + 1,
  negative: ({ n }) => -(n % 100) - 1,
  large: ({ n }) => n,
  fraction: ({ n }) => (n % 100_000) / 100,
  seconds,
  url: ({ hex, field }) => `https://example.com/${field}/${hex.slice(0, 8)}`,
  email: ({ hex }) => `${hex.slice(0, 8)}@example.com`,
  uuid: ({ hex }) => hex.replace(/(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5'),
  duration: ({ n }) => `PT${(n % 59) + 1}M`,
  color: ({ hex }) => `#${hex.slice(0, 6)}`,
  hex: ({ hex }) => hex.slice(0, 40),
  json: ({ n }) => ({ value: n % 1000 }),
  jsonText: ({ n }) => `{"value":${n % 1000}}`,
  text: ({ hex, field }) => `${field} ${hex.slice(0, 8)}`,
  id: ({ hex, owner }) => `${owner}:${hex.slice(0, 12)}`,
  flag: ({ n }) => n % 2 === 0,
} satisfies Record<string, (seeded: Seeded) => unknown>;

type Form = keyof typeof FORMS;

const BY_KIND: Partial<Record<ScalarKind, Form>> = {
  DateTime: 'moment',
  DateTimeOrText: 'moment',
  LocalDateTime: 'local',
  Date: 'day',
  DateOrText: 'day',
  UnixSeconds: 'seconds',
  BigInt: 'digits',
  Long: 'large',
  Decimal: 'decimal',
  BareDecimal: 'fraction',
  Number: 'small',
  JSON: 'json',
};

const BY_NAME: readonly (readonly [RegExp, Form])[] = [
  [/ur[il]$/i, 'url'],
  [/email/i, 'email'],
  [/[ug]uid/i, 'uuid'],
  [/json/i, 'jsonText'],
  [/duration|interval/i, 'duration'],
  [/colou?r/i, 'color'],
  [/ObjectID/, 'hex'],
  [/Date$|^Day$/, 'day'],
  [/^(AWS|Local(End)?)Time$|^time(tz)?$/, 'clock'],
  [/Time(stamp)?$|Instant/, 'moment'],
  [/Money|Price|Amount/, 'decimal'],
];

function likeliest({ name, definition }: NamedType, field: string): Form {
  if (name === 'ID') return 'id';
  if (name === 'Boolean') return 'flag';
  if (name === 'Float') return 'fraction';
  const form = name === 'Int' ? 'small' : BY_KIND[commonKind(definition)];
  if (form === 'small' && /^(id|number)$|Id$|_id$/.test(field)) return 'large';
  if (form === 'small' && /^(Negative|NonPositive)/.test(name)) return 'negative';
  const hint = name === 'String' ? (/(url|email)$/i.exec(field)?.[0] ?? '') : name;
  return form ?? BY_NAME.find(([pattern]) => pattern.test(hint))?.[1] ?? 'text';
}

/** 0 if `json` does not load, 1 if it does, and 2 if it also comes back as it was. */
function fitness({ load, store }: Codec, json: unknown): number {
  let fit = 0;
  try {
    const loaded = load ? load(json) : json;
    if (loaded === undefined || Number.isNaN(Object(loaded).valueOf?.())) return 0;
    fit = 1;
    const back = store ? store(loaded) : json;
    return sameJson(back, json) || (typeof json === 'number' && String(back) === `${json}`) ? 2 : 1;
  } catch {
    return fit;
  }
}

/** A number below 2^31 that depends on nothing but `identity`. */
export function numberFor(identity: string): number {
  return parseInt(digest(identity).slice(-8), 16) >>> 1;
}

export function sampleLeaf(registry: Registry, type: NamedType, place: Place): unknown {
  const hex = digest(place.identity);
  const seeded = { ...place, hex, n: parseInt(hex.slice(-8), 16) >>> 1 };
  const codec = codecOf(registry, type);
  let candidates: unknown[];
  if (type.kind === 'ENUM') {
    const names = type.definition.enumValues?.map(value => value.name) ?? [];
    candidates = names.map((_, i) => names[(seeded.n + i) % names.length]);
  } else {
    const form = likeliest(type, place.field);
    const first = FORMS[form](seeded);
    // `new Date` accepts almost any text, so a value that is only a guess must survive a round
    // trip.
    if (fitness(codec, first) > (form === 'text' ? 1 : 0)) return first;
    candidates = [...Object.values(FORMS).map(make => make(seeded)), first];
  }
  const found =
    candidates.find(json => fitness(codec, json) === 2) ??
    candidates.find(json => fitness(codec, json));
  if (found !== undefined) return found;
  throw new UsageError(
    `No made-up value loads as ${type.name} (at ${place.owner}.${place.field}). Give one, as in overrides: { ${type.name}: '…' }`,
  );
}
