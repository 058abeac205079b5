// A schema with every name and text that could break a generated module.
import { buildSchema, introspectionFromSchema } from 'graphql';

export const NASTY_TYPES =
  `Blob Object Promise Schema createSchema string default class Array Symbol
  Error Generated defineModule undefined never keyof any exports require module globalThis then Record
  Function Map URL await let constructor toString _ _a Reflect QueryOddArgs`.split(/\s+/);

export const NASTY_TEXT =
  '*/ globalThis.pwned = 1; /* `${globalThis.pwned = 2}` \' " \\ \u2028globalThis.pwned = 3 ' +
  '\u2029\r\0\u202e\ud800 **// @internal @deprecated {@link Nope}\n@ts-expect-error';

export const NASTY = /* GraphQL */ `
  directive @class(new: Int, constructor: String) repeatable on FIELD
  scalar Date
  scalar BigInt
  enum enum { default constructor toString new __proto__ }
  enum Empty
  type Nothing
  interface Lonely { id: ID }
  interface Base { name: String }
  interface interface implements Base { name: String }
  union Vacant
  union Anything = ${NASTY_TYPES.join(' | ')}
  input Blank
  input function { constructor: String, toString: Int, valueOf: [[function!]], then: enum = new, length: Int! }
  input One @oneOf { one: One, many: [One!], at: Date }
  ${NASTY_TYPES.map(name => `type ${name} implements interface & Base { name: String }`).join('\n')}
  type Odd {
    constructor: String!
    then(then: Int): String!
    name: String!
    length: Int!
    toString(valueOf: Int): String!
    prototype: Odd
    typeName: String
    new: enum
    get: Date
    type: BigInt
    args: Empty
    step: Int
    nothing: Nothing
    vacant: Vacant
    lonely: Lonely
  }
  type Query {
    odd(input: function, one: One, blank: Blank): Odd!
    Odd(text: String = "*/"): String
    all: [Anything!]!
  }
`;

/** Its introspection, with `NASTY_TEXT` wherever a schema has free text. */
export function nastyIntrospection(): any {
  const json = introspectionFromSchema(buildSchema(NASTY, { assumeValid: true }));
  return JSON.parse(JSON.stringify(json), (key, value) => {
    if (value?.name === 'length' && value.args) {
      return { ...value, isDeprecated: true, deprecationReason: NASTY_TEXT };
    }
    return key === 'description' ? NASTY_TEXT : value;
  });
}
