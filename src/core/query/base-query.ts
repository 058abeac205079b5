import { checkStatus } from '../http/check-status';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { Query, QueryGenerator } from './query';

/**
 * A query of one request, as a class. It can be executed any number of times. To give `load`
 * something other than the response, such as a parsed body, name its type as `Checked` and return
 * it from `checkResponse`.
 *
 * @example
 * ```ts
 * class Follow extends BaseQuery<boolean> {
 *   constructor(readonly user: string) { super() }
 *   get request() { return PUT(path`/user/following/${this.user}`) }
 *   load(response: HttpResponse) { return response.status === 204 }
 * }
 * ```
 */
export abstract class BaseQuery<T, Checked = HttpResponse> implements Query<T> {
  /** What to send, as a getter or a property. */
  abstract readonly request: HttpRequest;

  /** Turns the checked response into the result. */
  abstract load(response: Checked): T;

  /** Adds what the requests of an API have in common, such as a prefix or headers. */
  prepare(request: HttpRequest): HttpRequest {
    return request;
  }

  /** Throws if the response is a failure: by default an `HttpError`, from status 400 up. */
  checkResponse(response: HttpResponse): Checked {
    return checkStatus(response) as Checked;
  }

  *[Symbol.iterator](): QueryGenerator<T> {
    return this.load(this.checkResponse(yield this.prepare(this.request)));
  }
}
