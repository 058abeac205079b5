import { type HeadersLike, toHeaders } from './headers';
import type { HttpRequest } from './request';

/** Makes a function that sets `headers` on a request. It also serves as `auth`. */
export function headerAdder(headers: HeadersLike): (request: HttpRequest) => HttpRequest {
  const added = toHeaders(headers);
  return request => request.withHeaders(added);
}

/** Makes a function that puts a request under `prefix`. */
export function prefixAdder(prefix: string): (request: HttpRequest) => HttpRequest {
  return request => request.withPrefix(prefix);
}
