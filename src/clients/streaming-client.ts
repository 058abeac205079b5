import type { HttpClient } from '../http/client';
import { readStream } from '../http/read-body';

/** A client whose `send` collects what `stream` delivers. */
export function streamingClient(stream: NonNullable<HttpClient['stream']>): HttpClient {
  return {
    stream,
    send: async (request, options) => readStream(request, await stream(request, options), options),
  };
}
