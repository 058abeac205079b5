import type { HttpClient } from '../http/client';
import { clientFailure } from '../http/errors';
import { readBody } from '../http/read-body';
import { HttpResponse } from '../http/response';

/** A client whose `send` collects what `stream` delivers. */
export function streamingClient(stream: NonNullable<HttpClient['stream']>): HttpClient {
  return {
    stream,
    async send(request, options) {
      const { status, headers, body } = await stream(request, options);
      try {
        const content = await readBody(request, body, options.maxResponseBytes);
        return new HttpResponse(status, content, headers, request);
      } catch (error) {
        throw clientFailure(request, error, new HttpResponse(status, '', headers, request));
      }
    },
  };
}
