import { HttpHeaders } from '../../core/http/headers';
import { HttpResponse } from '../../core/http/response';

/** `response` with another body, and without the headers that described the old bytes. */
export function withText(
  response: HttpResponse,
  text: string,
  status = response.status,
): HttpResponse {
  const changes = {
    // The charset goes, because the new body is UTF-8.
    'content-type': response.headers.get('content-type')?.split(';')[0],
    'content-length': undefined,
    'content-encoding': undefined,
    etag: undefined,
  };
  return new HttpResponse(status, text, new HttpHeaders(changes, response.headers));
}
