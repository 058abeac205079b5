import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';

/** Observes one request. It is attached as the request's `tag` hint. */
export interface RequestTag {
  /** Called when the request has left the queue and has been signed. If it throws, nothing is sent. */
  onSend(request: HttpRequest): void;
  /** Called with its response, or with none if it has failed. */
  onEnd(response?: HttpResponse): void;
}
