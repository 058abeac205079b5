// What rests on the parts of JavaScript that each engine does in its own way.
import * as graphql from 'graphql';
import { BigIntScalar, DateTimeScalar, HttpResponse, JSONScalar, Schema } from 'snugql';
import { URLScalar, defineScalar, execute, graphqlSupport, select } from 'snugql';
import { failureOf } from './failure';

const SDL = `
  scalar BigInt scalar DateTime scalar Embedded scalar JSON scalar URL
  type Query { big: BigInt, at: DateTime, embedded: Embedded, json: JSON, url: URL, self: Query }
`;
const Embedded = defineScalar('Embedded', { load: (text: string) => JSON.parse(text) });
const types = [BigIntScalar, DateTimeScalar, Embedded, JSONScalar, URLScalar];
const schema = Schema.fromSDL(SDL, { graphql: graphqlSupport(graphql), types, maxDepth: 500 });

/** Loads the fields in `document` from a reply whose `data` is this text. */
function load(document: string, data: string): Promise<any> {
  const client = { send: async () => new HttpResponse(200, `{"data":${data}}`) };
  return execute(schema.operation(document), { url: '/graphql', client });
}

const nested = (open: string, middle: string, close: string, depth = 100_000) =>
  open.repeat(depth) + middle + close.repeat(depth);

export async function instants(texts: string[]) {
  const instant = (text: string) =>
    load('{ at }', `{"at":"${text}"}`).then(
      ({ at }) => at.toISOString(),
      error => error.name,
    );
  return Object.fromEntries(await Promise.all(texts.map(async t => [t, await instant(t)])));
}

export async function exactInteger() {
  const text = JSON.stringify('"12345678901234567890\n'.repeat(50_000));
  const result = await load('{ big json }', `{"json":${text},"big":12345678901234567891}`);
  const { big, json } = schema.deserialize(schema.serialize(result)) as typeof result;
  return { big: String(big), isTextWhole: JSON.stringify(json) === text };
}

export function refusal(field: string, value: string) {
  return failureOf(() => load(`{ ${field} }`, JSON.stringify({ [field]: value })));
}

export async function deepest() {
  const document = nested('{ self ', '{ big }', '}', 499);
  const result = await load(document, nested('{"self":', '{"big":7}', '}', 499));
  let node = schema.deserialize(schema.serialize(result)) as typeof result;
  while (!Object.hasOwn(node, 'big')) node = node.self;
  return String(node.big);
}

export async function overflows() {
  let fragment = select(_ => _.big);
  for (let i = 0; i < 50_000; i++) {
    const inner = fragment;
    fragment = select(_ => _.$use(inner));
  }
  const root = nested('{"list":[', '', ']}');
  const stored = `{"format":"snugql-result","version":1,"shapes":[],"objects":[],"root":${root}}`;
  const reply = `{"big":12345678901234567891,"json":${nested('[', '', ']')}}`;
  const nameOf = async (work: () => unknown) => (await failureOf(work)).name;
  return {
    built: await nameOf(() => schema.query(fragment)),
    written: await nameOf(() => schema.operation(nested('{ self ', '{ big }', '}'))),
    reply: await nameOf(() => load('{ big json }', reply)),
    stored: await nameOf(() => schema.deserialize(stored)),
  };
}
