// The API that every contender talks to, and the data behind it.
export const SDL = `
  scalar DateTime
  enum IssueState { OPEN CLOSED }
  type Query { repository(owner: String!, name: String!): Repository }
  type Repository {
    name: String!
    createdAt: DateTime!
    stargazerCount: Int!
    primaryLanguage: Language
    latestRelease: Release
    issues(first: Int, after: String): IssueConnection!
  }
  type Release { tagName: String!, author: User }
  type Language { name: String! }
  type IssueConnection { nodes: [Issue], pageInfo: PageInfo! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Issue {
    id: ID!
    number: Int!
    title: String!
    state: IssueState!
    createdAt: DateTime!
    author: User
    labels: [Label!]!
  }
  type User { login: String!, url: String! }
  type Label { name: String!, color: String! }
`;

export const REPOSITORY_QUERY = `query Repository($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) {
    name createdAt stargazerCount primaryLanguage { name } latestRelease { tagName author { login } }
  }
}`;

export const ISSUES_QUERY = `query Issues {
  repository(owner: "octocat", name: "hello") {
    issues {
      nodes { id number title state createdAt author { login url } labels { name color } }
    }
  }
}`;

export const repositoryNamed = (name: string) => ({
  name,
  createdAt: '2011-01-26T19:01:12.000Z',
  stargazerCount: 2741,
  primaryLanguage: { name: 'TypeScript' },
  latestRelease: { tagName: 'v1.0.0', author: { login: 'octocat' } },
});

const LABELS = [
  { name: 'bug', color: 'd73a4a' },
  { name: 'documentation', color: '0075ca' },
  { name: 'good first issue', color: '7057ff' },
  { name: 'help wanted', color: '008672' },
  { name: 'enhancement', color: 'a2eeef' },
];

export const issueAt = (number: number) => ({
  id: `I_kwDOABPHjc${String(number).padStart(8, '0')}`,
  number,
  title: `Loading page ${number} of the results fails when the connection is closed before the reply has ended`,
  state: number % 3 ? 'OPEN' : 'CLOSED',
  createdAt: new Date(1_600_000_000_000 + number * 61_000).toISOString(),
  author: { login: `user-${number % 997}`, url: `https://example.com/user-${number % 997}` },
  labels: [LABELS[number % 5], LABELS[(number + 2) % 5]],
});

/** The text of the reply to `ISSUES_QUERY`. */
export function issuesReply(count: number): string {
  const nodes = Array.from({ length: count }, (_, i) => issueAt(i));
  return JSON.stringify({ data: { repository: { issues: { nodes } } } });
}
