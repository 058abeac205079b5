import { EnumBase, Field, InputType, ObjectType, Scalar, Schema } from 'snugql';
import { checkClasses } from '../../../src/tools/cli/check-classes';
import { findClasses } from '../../../src/tools/cli/find-classes';

const SDL = `
  scalar DateTime
  enum Order { NEW TOP }
  input Filter { order: [Order!], text: String }
  type User { id: ID!, login: String! }
  type Repo {
    name: String!
    createdAt: DateTime!
    owner: User!
    count(filter: Filter, limit: Int): Int!
  }
  type Query { user(id: ID!): User, repo: Repo }
`;

@ObjectType('User', { key: 'id', finder: 'user' })
class Owner {
  @Field() login!: string;
}

@ObjectType()
class Repo {
  @Field() name!: string;
  @Field() createdAt!: Date;
  @Field(() => Owner) owner!: Owner;
  @Field({ name: 'count', args: { limit: 5, filter: { order: ['TOP'] } } }) top!: number;
}

@InputType('Filter')
class Search {
  @Field() text?: string;
}

function check(exports: unknown, from = '', to = '') {
  const { definition } = Schema.fromSDL(SDL.replace(from, to)).registry;
  return checkClasses(definition, findClasses(exports));
}

const NOTHING = { broken: [], deprecated: [] };

test('classes that fit have no findings, though a scalar has its class elsewhere', () => {
  expect(check({ Repo, Search })).toEqual(NOTHING);
});

test.each([
  ['a field', 'name: String!', 'title: String!', 'Repo.name: Repo has no field "name".'],
  ['a field of a class it leads to', 'login:', 'logon:', 'Owner.login: User has no field "login".'],
  ['the kind of a type', 'type User', 'interface User', 'Owner is declared as an object, but'],
  [
    "a leaf's type",
    'name: String!',
    'name: Int',
    'Repo.name: declared as String, but Repo.name is Int',
  ],
  ["an object's type", 'owner: User!', 'owner: Query', 'Repo.owner: Owner stands for User, but'],
  ['an argument', 'limit: Int', 'first: Int', 'Repo.top: Repo.count has no argument "limit".'],
  ["an argument's type", 'limit: Int', 'limit: Boolean', 'Repo.top: Expected a Boolean'],
  ['an enum value', 'NEW TOP', 'NEW BEST', 'Repo.top: Expected a value of Order (NEW, BEST)'],
  ['an input field', 'order: [', 'sort: [', 'Repo.top: Filter has no field "order"'],
  [
    'a required argument',
    'name:',
    'name(lang: ID!):',
    'Repo.name: Repo.name needs the argument "lang"',
  ],
  ['a key', 'id: ID!, login', 'login', 'Owner: User has no field "id", which is its key.'],
  ['a finder', 'user(id', 'person(id', 'Owner: Query has no field "user", which is its finder.'],
])('a change to %s is one broken finding', (_, from, to, finding) => {
  expect(check({ Repo }, from, to)).toEqual({
    broken: [expect.stringContaining(finding)],
    deprecated: [],
  });
});

test('a type that is gone is named', () => {
  @ObjectType('Gist')
  class Snippet {}
  expect(check({ Snippet }).broken).toEqual([expect.stringMatching(/^Snippet: .* no type "Gist"/)]);
});

test('a leaf that became an object needs a class', () => {
  @ObjectType('Repo')
  class Loose {
    @Field() owner!: unknown;
  }
  expect(check({ Loose }).broken).toEqual([
    expect.stringContaining('User!, which needs a selection'),
  ]);
  expect(check({ Loose, Owner })).toEqual(NOTHING);
});

test('a newly required input field breaks both an input class and a fixed argument', () => {
  expect(check({ Repo, Search }, 'text: String', 'text: String, lang: ID!').broken).toEqual([
    expect.stringContaining('Repo.top: Filter needs the field "lang": ID!'),
    'Search: Filter needs the field "lang": ID!.',
  ]);
});

test('a new argument with a default breaks nothing', () => {
  expect(check({ Repo }, 'name:', 'name(lang: ID! = "en"):')).toEqual(NOTHING);
});

test.each([
  ['login: String!', 'Owner.login: User.login'],
  ['limit: Int', 'Repo.top: Repo.count(limit:)'],
  ['TOP', 'Repo.top: Order.TOP'],
  ['order: [Order!]', 'Repo.top: Filter.order'],
  ['text: String', 'Search.text: Filter.text'],
])('deprecating %s is reported with its reason', (member, subject) => {
  expect(check({ Repo, Search }, member, `${member} @deprecated(reason: "Gone soon.")`)).toEqual({
    broken: [],
    deprecated: [`${subject} is deprecated: Gone soon.`],
  });
});

test('a deprecation that no class uses is not reported', () => {
  expect(check({ Repo }, 'NEW', 'NEW @deprecated')).toEqual(NOTHING);
});

test('several classes may stand for one type, and each is checked', () => {
  @Scalar({ name: 'DateTime', load: (s: string) => new Date(s) })
  class AsDate {}
  @Scalar({ name: 'DateTime', load: Date.parse })
  class AsNumber {}
  @ObjectType('Repo')
  class Brief {
    @Field() name!: string;
    @Field(() => AsNumber) createdAt!: number;
  }
  expect(check({ AsDate, Repo, Brief })).toEqual(NOTHING);
  expect(check({ AsDate, Repo, Brief }, 'name: String!').broken).toEqual([
    expect.stringMatching(/^Repo\.name:/),
    expect.stringMatching(/^Brief\.name:/),
  ]);
});

test("fixed arguments go through the module's own converters", () => {
  @EnumBase()
  class LowerCase {
    static dump = (value: string) => value.toUpperCase();
  }
  @ObjectType('Repo')
  class Counted {
    @Field({ args: { filter: { order: 'top' } } }) count!: number;
  }
  expect(check({ LowerCase, Counted }, 'TOP', 'TOP @deprecated')).toEqual({
    broken: [],
    deprecated: ['Counted.count: Order.TOP is deprecated: No longer supported'],
  });
});

test('classes are found in lists, records and schemas, once each, and through cycles', () => {
  @ObjectType('User')
  class Loop {
    @Field(() => Loop) self!: unknown;
  }
  const schema = Schema.fromSDL(SDL, { types: [Search] });
  const exports = { default: { types: [Repo, Repo], Loop }, schema, Plain: class {}, n: 1 };
  expect(
    findClasses(Object.setPrototypeOf(exports, null))
      .map(cls => cls.name)
      .sort(),
  ).toEqual(['Loop', 'Owner', 'Repo', 'Search']);
});
