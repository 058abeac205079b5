// A stand-in for a small part of GitHub's REST API.
import { once } from 'node:events';
import { type IncomingMessage, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

const PER_PAGE = 2;
const user = { login: 'octocat' };

const issues = ['Crash on start', 'Add dark mode', 'Typo', 'Slow search'].map((title, index) => ({
  number: 346 + index,
  title,
  state: index === 1 ? 'closed' : 'open',
  created_at: `2024-01-0${index + 1}T00:00:00Z`,
  thread: Array.from({ length: index }, (_, n) => ({ body: `Comment ${n + 1}`, user })),
}));

type Answer = [status: number, body: unknown, headers?: Record<string, string>];

function pageOf(items: unknown[], { searchParams }: URL): Answer {
  const page = Number(searchParams.get('page') ?? 1);
  const body = items.slice((page - 1) * PER_PAGE, page * PER_PAGE);
  searchParams.set('page', String(page + 1));
  return [
    200,
    body,
    page * PER_PAGE < items.length ? { link: `<?${searchParams}>; rel="next"` } : {},
  ];
}

function listIssues(url: URL): Answer {
  const { state = 'open', sort, direction } = Object.fromEntries(url.searchParams);
  const found = issues.filter(issue => state === 'all' || issue.state === state);
  if (sort === 'comments') found.sort((a, b) => a.thread.length - b.thread.length);
  return pageOf(direction === 'asc' ? found : found.reverse(), url);
}

async function answer(request: IncomingMessage): Promise<Answer> {
  if (request.headers.authorization !== 'Bearer demo') return [401, { message: 'Bad credentials' }];
  const url = new URL(request.url!, 'http://localhost');
  const [found, list, number, comments] =
    /^\/repos\/octocat\/hello-world(\/issues(?:\/(\d+)(\/comments)?)?)?$/.exec(url.pathname) ?? [];
  const issue = issues.find(candidate => candidate.number === Number(number));
  if (!found || (number && !issue)) return [404, { message: 'Not Found' }];
  if (!issue) return list ? listIssues(url) : [200, { full_name: 'octocat/hello-world' }];
  if (!comments) return [200, issue];
  if (request.method === 'GET') return pageOf(issue.thread, url);
  return [201, { ...((await json(request)) as object), user }];
}

export async function startGitHubServer() {
  const server = createServer(async (request, response) => {
    const [status, body, headers] = await answer(request);
    response
      .writeHead(status, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, close: () => void server.close() };
}
