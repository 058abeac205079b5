// A stand-in for two methods of Slack's Web API. It rate-limits its second call.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

const channels = ['general', 'random', 'releases'].map((name, n) => ({ id: `C${n + 1}`, name }));

interface Args {
  cursor?: string;
  limit?: number;
  channel?: string;
  text?: string;
}

function call(
  path: string | undefined,
  { cursor = '0', limit = 100, channel, text }: Args,
): object {
  if (path === '/api/conversations.list') {
    const end = Number(cursor) + limit;
    return {
      channels: channels.slice(Number(cursor), end),
      response_metadata: { next_cursor: end < channels.length ? String(end) : '' },
    };
  }
  if (path !== '/api/chat.postMessage') return { error: 'unknown_method' };
  if (!channels.some(({ id }) => id === channel)) return { error: 'channel_not_found' };
  return { message: { text, ts: '1700000000.000100' } };
}

export async function startSlackServer() {
  let calls = 0;
  const server = createServer(async (request, response) => {
    if (++calls === 2) return response.writeHead(429, { 'retry-after': '0' }).end();
    const isKnown = request.headers.authorization === 'Bearer xoxb-demo';
    const reply = isKnown
      ? call(request.url, (await json(request)) as Args)
      : { error: 'invalid_auth' };
    return response.end(JSON.stringify({ ok: !('error' in reply), ...reply }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`;
  return { url, close: () => void server.close() };
}
