// The tracker's GraphQL server. It uses nothing from snugql.
import { EventEmitter, on, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GraphQLError } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';

const USERS = ['Ada', 'Grace', 'Linus'].map((name, i) => ({ id: String(i + 1), name }));

const ISSUES = [
  ['Search ignores accents', 'Looking for “cafe” should also find “café”.'],
  ['Export stops at 1,000 rows', 'The CSV ends early, and nothing says that rows are missing.'],
  ['Dark mode flashes white', 'The page is white for a moment on each load.'],
  ['Invitations expire too soon', 'A link sent on Friday no longer works on Monday.'],
  ['Dates are shown in UTC', 'They should follow the time zone of the reader.'],
  ['Add keyboard shortcuts', 'At least for the next and the previous issue.'],
  ['Avatars are blurry', 'They need twice the size on a dense screen.'],
  ['Drafts are lost on reload', 'A long comment should survive a reload.'],
  ['Labels cannot be renamed', 'The only way is to delete one and make it again.'],
  ['Mail arrives twice', 'It happens to those who both watch and are mentioned.'],
  ['Sort by last activity', 'Old issues with new comments are hard to find.'],
  ['Paste images into comments', 'Saving a screenshot first is one step too many.'],
];

/** @param beforeEdit Is awaited before a mutation is carried out. */
export async function startTracker(beforeEdit?: () => unknown) {
  const issues = ISSUES.map(([title, body], i) => ({
    id: String(i + 1),
    title,
    body,
    state: i % 4 === 2 ? 'CLOSED' : 'OPEN',
    createdAt: new Date(Date.UTC(2025, 2, i + 1, 12)).toISOString(),
    author: USERS[i % USERS.length],
  }));
  const find = (id: string) => issues.find(issue => issue.id === id);
  const changes = new EventEmitter().setMaxListeners(0);

  const resolvers = {
    Query: {
      issue: (_: unknown, { id }: { id: string }) => find(id),
      issues(_: unknown, args: { state?: string; first?: number; after?: string }) {
        const all = issues.filter(issue => !args.state || issue.state === args.state);
        const rest = all.filter(issue => Number(issue.id) > Number(args.after ?? 0));
        const nodes = rest.slice(0, args.first ?? 20);
        const pageInfo = { hasNextPage: rest.length > nodes.length, endCursor: nodes.at(-1)?.id };
        return { totalCount: all.length, nodes, pageInfo };
      },
    },
    Mutation: {
      async rename(_: unknown, { id, title }: { id: string; title: string }) {
        await beforeEdit?.();
        const issue = find(id);
        const twin = issues.find(other => other !== issue && other.title === title);
        if (!issue) throw new GraphQLError('There is no such issue.');
        if (twin) throw new GraphQLError(`Issue ${twin.id} has that title already.`);
        issue.title = title;
        changes.emit('change', issue);
        return issue;
      },
    },
    Subscription: {
      issueChanged: {
        subscribe: () => on(changes, 'change'),
        resolve: ([issue]: unknown[]) => issue,
      },
    },
  };

  const typeDefs = readFileSync(require.resolve('./schema.graphql'), 'utf8');
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }), logging: false });
  const server = createServer(yoga).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    listeners: () => changes.listenerCount('change'),
    close: () => new Promise(resolve => server.close(resolve).closeAllConnections()),
  };
}
