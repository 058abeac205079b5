import type { HttpRequest } from '../../core/http/request';
import { isRecord } from '../values/json-value';
import { tryParse } from './json-parts';

/** An operation that a request carries as a JSON body. */
export interface PostedOperation {
  readonly kind: 'query' | 'mutation';
  /** The body. */
  readonly text: string;
  /** The parsed body, in which big integers are rounded. */
  readonly params: Readonly<Record<string, unknown>>;
}

/** The kind of operation in `request`, if it holds no file and is answered in one piece. */
export function plainKindOf(request: HttpRequest): PostedOperation['kind'] | undefined {
  const kind = request.hints.graphql?.kind;
  // A client without `stream` is asked for streams through `send`.
  const streams = /multipart\/|event-stream/i.test(request.headers.get('accept') ?? '');
  return kind === 'subscription' || streams || typeof request.content === 'object'
    ? undefined
    : kind;
}

export function postedOperation(request: HttpRequest): PostedOperation | undefined {
  const kind = plainKindOf(request);
  const { method, content: text } = request;
  if (!kind || method !== 'POST' || typeof text !== 'string') return undefined;
  const params = tryParse(text);
  return isRecord(params) ? { kind, text, params } : undefined;
}
