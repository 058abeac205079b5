// graphql-js answers each distinct document once, and that answer is then filled in for each call.
// A server that did more would be what the benchmark measures.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buildSchema, graphqlSync } from 'graphql';
import { SDL, issueAt, repositoryNamed } from './api';

const schema = buildSchema(SDL);
const templates = new Map<string, string[]>();
const GAP = '<name>';

function repository(source: string, variables: any): string {
  let parts = templates.get(source);
  if (!parts) {
    const rootValue = { repository: repositoryNamed(GAP) };
    const result = graphqlSync({ schema, source, rootValue, variableValues: variables });
    templates.set(source, (parts = JSON.stringify(result).split(GAP)));
  }
  return parts.join(variables.name);
}

/** A page of a repository whose name is its number of issues. */
function page({ name, first, after }: any): string {
  const start = Number(after ?? 0);
  const end = Math.min(start + first, Number(name));
  const nodes = Array.from({ length: end - start }, (_, i) => issueAt(start + i));
  const pageInfo = { hasNextPage: end < Number(name), endCursor: String(end) };
  return JSON.stringify({ data: { repository: { issues: { nodes, pageInfo } } } });
}

const server = createServer({ keepAliveTimeout: 600_000 }, (request, response) => {
  let body = '';
  request.on('data', chunk => (body += chunk));
  request.on('end', () => {
    const { query, variables } = JSON.parse(body);
    response.setHeader('content-type', 'application/json; charset=utf-8');
    response.end(variables.first ? page(variables) : repository(query, variables));
  });
});

server.listen(0, '127.0.0.1', () =>
  process.send!(`http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`),
);
process.on('disconnect', () => process.exit());
