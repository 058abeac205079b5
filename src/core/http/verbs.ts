import { HttpRequest, type RequestOptions } from './request';

/**
 * Makes a GET request.
 *
 * @example
 * ```ts
 * const response = yield GET('/issues', { params: { state: 'open' } });
 * ```
 */
export function GET(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('GET', url, options);
}

/**
 * Makes a POST request.
 *
 * @example
 * ```ts
 * const response = yield POST('/issues', { json: { title } });
 * ```
 */
export function POST(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('POST', url, options);
}

/** Makes a PUT request. */
export function PUT(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('PUT', url, options);
}

/** Makes a PATCH request. */
export function PATCH(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('PATCH', url, options);
}

/** Makes a DELETE request. */
export function DELETE(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('DELETE', url, options);
}

/** Makes a HEAD request. */
export function HEAD(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('HEAD', url, options);
}

/** Makes an OPTIONS request. */
export function OPTIONS(url: string, options?: RequestOptions): HttpRequest {
  return new HttpRequest('OPTIONS', url, options);
}
