import { HttpResponse, type HttpClient } from 'snugql';

/** A client that answers with a multipart or event stream, to which the test writes. */
export function streamingClient(type: 'parts' | 'events', otherwise?: HttpClient['send']) {
  const chunks: string[] = [];
  let wake = () => {};
  const state = { open: 0, queries: [] as string[] };
  async function* body(options) {
    let isOver = false;
    options.onAbort(() => ((isOver = true), state.open--, wake()));
    while (!isOver) {
      if (chunks.length) yield new TextEncoder().encode(chunks.shift());
      else await new Promise<void>(resolve => (wake = resolve));
    }
  }
  const client: HttpClient = {
    send: otherwise ?? (async () => new HttpResponse(500)),
    async stream(request, options) {
      state.open++;
      state.queries.push(JSON.parse(request.content as string).query);
      if (type === 'parts') chunks.unshift('\r\n---');
      const headers = {
        'content-type': type === 'parts' ? 'multipart/mixed; boundary="-"' : 'text/event-stream',
      };
      return { status: 200, headers, body: body(options) };
    },
  };
  function write(payload: object): Promise<void> {
    const text = JSON.stringify(payload);
    chunks.push(
      type === 'parts'
        ? `\r\ncontent-type: application/json\r\n\r\n${text}\r\n---`
        : `event: next\ndata: ${text}\n\n`,
    );
    wake();
    return new Promise(resolve => setImmediate(resolve));
  }
  return { client, write, state };
}
