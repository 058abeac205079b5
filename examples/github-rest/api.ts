// What every request and response of the API has in common, whichever style a query is written in.
import { HttpError, type HttpResponse, headerAdder } from 'snugql/http';

export const addHeaders = headerAdder({ Accept: 'application/vnd.github+json' });

export class NotFound extends HttpError {
  override name = 'NotFound';
}

export function checkResponse(response: HttpResponse): HttpResponse {
  if (response.status === 404) throw new NotFound(response.request, response);
  if (response.status >= 400) throw new HttpError(response.request, response);
  return response;
}
