import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { BaseQuery } from '../../core/query/base-query';
import type { OneOrMany } from '../selection/types/builder-types';
import type { Operation } from './operation';

/** A result of the untyped builder whose keys the compiler does not know. No other result fits. */
type Unkeyed = Record<string, OneOrMany<unknown>>;

/**
 * A base class for the GraphQL operations of an API wrapper. `prepare` and `checkResponse` work
 * as on any {@link BaseQuery}, and `extract` picks the result out of the loaded data.
 *
 * @example
 * ```ts
 * class Login extends GraphQLQuery<{ viewer: User }, string> {
 *   get operation() { return schema.query(_ => _.viewer(User)) }
 *   override extract({ viewer }: { viewer: User }) { return viewer.login }
 * }
 * ```
 */
export abstract class GraphQLQuery<Data, T = Data> extends BaseQuery<T> {
  /** What to send, as a getter or a property. */
  abstract readonly operation: Operation<Data | Unkeyed>;

  get request(): HttpRequest {
    return this.operation.request;
  }

  /** Passes every status on, so that GraphQL errors in a 4xx become an `ErrorResponse`. */
  override checkResponse(response: HttpResponse): HttpResponse {
    return response;
  }

  load(response: HttpResponse): T {
    return this.extract(this.operation.load(response) as Data);
  }

  /** Turns the loaded data into the result. By default they are the same. */
  extract(data: Data): T {
    return data as unknown as T;
  }
}
