// What a span says, by OpenTelemetry's semantic conventions for HTTP clients, GraphQL and errors.
// No message is recorded, since under `mask` one may show a variable's value.
import { type Context, type Span, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { operationIn } from '../http/carried-operation';
import { TransportError } from '../http/errors';
import { errorBodyOf } from '../http/listed-errors';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { redactUrl } from '../http/url';

const SCOPE = 'snugql';
const KNOWN_METHOD = /^(CONNECT|DELETE|GET|HEAD|OPTIONS|PATCH|POST|PUT|QUERY|TRACE)$/;
const COMMENT_OR_LITERAL =
  /#[^\r\n]*|"""(?:\\"""|[^])*?(?:"""|$)|"(?:\\.|[^"\\])*"?|-?\b\d[\w.+-]*/g;
/**
 * Matches error codes that look like constants. Others may hold user data, or have too many values.
 */
const CONSTANT = /^[A-Za-z][A-Za-z_-]{0,63}$/;

/** A written document may hold values. Each becomes `?`, as in the conventions' example. */
function sanitize(document: string): string {
  return document.replace(COMMENT_OR_LITERAL, token => (token[0] === '#' ? '' : '?'));
}

export function startOperation(request: HttpRequest, parent: Context): Span {
  const { kind, name } = request.hints.graphql!;
  const attributes = { 'graphql.operation.type': kind, 'graphql.operation.name': name };
  const span = trace
    .getTracer(SCOPE)
    .startSpan(name ? `${kind} ${name}` : kind, { attributes }, parent);
  const document = span.isRecording() && operationIn(request)?.document;
  return document ? span.setAttribute('graphql.document', sanitize(document)) : span;
}

/** @param resendCount How many attempts came before this one, for any reason. */
export function startAttempt(request: HttpRequest, resendCount: number, parent: Context): Span {
  const { method, url } = request;
  const { hostname, port, protocol } = new URL(url);
  const isKnown = KNOWN_METHOD.test(method);
  const attributes = {
    'http.request.method': isKnown ? method : '_OTHER',
    'http.request.method_original': isKnown ? undefined : method,
    'http.request.resend_count': resendCount || undefined,
    'server.address': hostname.replace(/^\[|\]$/g, ''),
    'server.port': Number(port || (protocol === 'https:' ? 443 : 80)),
    'url.full': redactUrl(url),
  };
  return trace
    .getTracer(SCOPE)
    .startSpan(isKnown ? method : 'HTTP', { kind: SpanKind.CLIENT, attributes }, parent);
}

export function markFailed(span: Span, type: string): void {
  span.setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR });
}

export function recordStatus(span: Span, { status }: HttpResponse): void {
  span.setAttribute('http.response.status_code', status);
  if (status >= 400) markFailed(span, String(status));
}

/**
 * The `error.type` of an operation that `response` answers, if it has GraphQL errors or a bad
 * status.
 */
export function failureIn(response: HttpResponse): string | undefined {
  const body = errorBodyOf(response);
  if (!body) return response.status >= 400 ? String(response.status) : undefined;
  const [first] = body.errors;
  const code = first?.extensions?.code ?? first?.type;
  const isSent = typeof code === 'string' && String(response.request?.content).includes(code);
  return typeof code === 'string' && CONSTANT.test(code) && !isSent ? code : 'ErrorResponse';
}

/** Marks `span` with the kind of `error`, unless the caller has only cancelled. */
export function recordFailure(span: Span, error: unknown): void {
  const { name } = Object(error) as { name?: unknown };
  if (name === 'AbortError') return;
  const code = error instanceof TransportError ? error.code : undefined;
  markFailed(span, code ?? (typeof name === 'string' ? name : '_OTHER'));
}
