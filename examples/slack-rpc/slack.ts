// A wrapper for an RPC API in Slack's style: each method is a POST, and failures come as status 200.
import {
  HttpError,
  type HttpResponse,
  POST,
  type Pagelike,
  type Query,
  compose,
  mapReturn,
  mapSend,
  mapYield,
  oneYield,
  reusable,
} from 'snugql/http';

export interface Channel {
  id: string;
  name: string;
}

export interface Message {
  text: string;
  ts: string;
}

interface ChannelList {
  channels: Channel[];
  response_metadata: { next_cursor: string };
}

export class SlackError extends Error {
  override name = 'SlackError';

  constructor(readonly code: string) {
    super(`Slack answered ${code}`);
  }
}

function unwrap<Reply>(response: HttpResponse): Reply {
  if (response.status !== 200) throw new HttpError(response.request, response);
  const reply = response.json<Reply & { ok: boolean; error: string }>();
  if (!reply.ok) throw new SlackError(reply.error);
  return reply;
}

/** Makes a query out of a function that returns a method's arguments. Only reads are retried. */
const method = <Reply>(name: string, kind: 'read' | 'write') =>
  compose(
    reusable,
    mapSend(unwrap<Reply>),
    mapYield((json: object) => POST(name, { json, hints: { idempotent: kind === 'read' } })),
    oneYield,
  );

/** A page that shows its cursor, so that a listing can be stored and resumed. */
export class CursorPage<T> implements Pagelike<T[]> {
  constructor(
    readonly content: T[],
    readonly nextCursor: string,
    private readonly resume: (cursor: string) => Query<CursorPage<T>>,
  ) {}

  get nextQuery() {
    return this.nextCursor ? this.resume(this.nextCursor) : null;
  }
}

export const listChannels: (cursor?: string) => Query<CursorPage<Channel>> = compose(
  mapReturn(
    (reply: ChannelList) =>
      new CursorPage(reply.channels, reply.response_metadata.next_cursor, listChannels),
  ),
  method<ChannelList>('conversations.list', 'read'),
)((cursor?: string) => ({ cursor, limit: 2 }));

export const postMessage = compose(
  mapReturn((reply: { message: Message }) => reply.message),
  method<{ message: Message }>('chat.postMessage', 'write'),
)((channel: string, text: string) => ({ channel, text }));
