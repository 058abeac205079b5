// A small code-hosting API, and the classes that a user would write for it.
import { GraphQLError } from 'graphql';
import { Field, ObjectType, Scalar } from 'snugql';

export const FORGE = /* GraphQL */ `
  schema {
    query: Root
    mutation: Changes
  }
  directive @tag(name: String!) repeatable on FIELD | QUERY
  scalar DateTime
  scalar URI
  scalar JSON
  scalar Big
  enum State {
    OPEN
    CLOSED
  }
  enum Order {
    ASC
    DESC
  }
  interface Node {
    id: ID!
  }
  interface Titled {
    title: String!
  }
  union Hit = Issue | Pull | Repository
  type Language {
    name: String!
    color: String
  }
  type Issue implements Node & Titled {
    id: ID!
    title: String!
    state: State!
    number: Int!
  }
  type Pull implements Node & Titled {
    id: ID!
    title: String!
    state: Boolean!
    merged: Boolean!
  }
  "A place for code."
  type Repository implements Node {
    id: ID!
    "Its short name."
    name: String!
    createdAt: DateTime!
    archivedAt: DateTime
    pushes: [[DateTime]]
    url: URI!
    stargazerCount: Int!
    watcherCount: Int @deprecated(reason: "Use stargazerCount.")
    shortDescriptionHTML(limit: Int = 200): String!
    primaryLanguage: Language
    languages: [Language!]!
    issues(states: [State!], order: Order): [Issue!]!
    parent: Repository
    broken: String
  }
  type RateLimit {
    remaining: Int!
    resetAt: DateTime!
  }
  input Filter {
    since: DateTime
    states: [State!]
    any: [Filter!]
    extra: JSON
    size: Int! = 5
  }
  input NewIssue {
    title: String!
    state: State
    due: DateTime
    labels: [NewLabel!]
  }
  input NewLabel {
    name: String!
    color: String
  }
  input By @oneOf {
    id: ID
    name: String
  }
  type Root {
    repository(owner: String!, name: String!): Repository
    rateLimit: RateLimit
    node(id: ID!): Node
    search: [Hit!]!
    echo(
      string: String
      int: Int
      float: Float
      id: ID
      flag: Boolean
      at: DateTime
      url: URI
      times: [[DateTime]]
      state: State
      order: Order
      filter: Filter
      json: JSON
      by: By
      label: NewLabel
      big: Big
    ): JSON
    big: Big
  }
  type Changes {
    open(input: NewIssue!): JSON
    touch(at: DateTime!): DateTime!
  }
`;

const issue = { __typename: 'Issue', id: 'I1', title: 'Crash', state: 'OPEN', number: 7 };
const pull = { __typename: 'Pull', id: 'P1', title: 'Fix', state: true, merged: false };
const repository = {
  __typename: 'Repository',
  id: 'R1',
  name: 'hello-world',
  createdAt: '2011-01-26T19:01:12.000Z',
  pushes: [['2020-01-01T00:00:00.000Z', null], null, []],
  url: 'https://example.com/octocat/hello-world',
  stargazerCount: 1500,
  shortDescriptionHTML: ({ limit }) => 'My first repository. '.repeat(20).slice(0, limit),
  primaryLanguage: { name: 'C', color: null },
  languages: [{ name: 'C' }, { name: 'Perl' }],
  issues: [issue],
  broken: () => new GraphQLError('Storage is down', { extensions: { code: 'DOWN' } }),
};

export const forgeResolvers = {
  Root: {
    repository: (_, { name }) => (name === 'missing' ? null : { ...repository, name }),
    rateLimit: () => ({ remaining: 4999, resetAt: '2030-01-01T00:00:00.000Z' }),
    node: (_, { id }) => [issue, pull, repository].find(node => node.id === id),
    search: () => [issue, pull, repository],
    echo: (_, args) => args,
  },
  Changes: { open: (_, { input }) => input, touch: (_, { at }) => at },
};

@Scalar({ name: 'DateTime', load: (s: string) => new Date(s), dump: (d: Date) => d.toISOString() })
export class DateTime {}

@Scalar({ load: (s: string) => new URI(s), dump: (u: URI) => u.href })
export class URI extends URL {}

@ObjectType('Language')
export class Language {
  @Field() name!: string;
}

@ObjectType('Repository')
export class Repo {
  @Field() name!: string;
  @Field() createdAt!: Date;
  @Field() url!: URI;
  @Field({ name: 'stargazerCount' }) stars!: number;
  @Field({ args: { limit: 80 } }) shortDescriptionHTML!: string;
  @Field(() => Language) primaryLanguage!: Language | null;
  get popular() {
    return this.stars > 1000;
  }
}

export const HELLO = { owner: 'octocat', name: 'hello-world' };

/** What `action` throws. */
export function thrownBy(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected a throw');
}
