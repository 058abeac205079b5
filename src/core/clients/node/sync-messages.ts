// What the blocked thread and its worker say to each other, in forms that survive a structured clone.
import type { MessagePort } from 'node:worker_threads';
import type { SyncSendOptions } from '../../http/client';
import {
  LimitError,
  TimeoutError,
  TransportError,
  UsageError,
  responseTooLarge,
} from '../../http/errors';
import { HttpRequest } from '../../http/request';
import { HttpResponse } from '../../http/response';

export interface Channel {
  readonly port: MessagePort;
  /** Set to 1 by the worker when it has started, replied or died. */
  readonly flag: Int32Array;
}

export interface Call {
  readonly method: string;
  readonly url: string;
  readonly headers: [string, string][];
  readonly content: string | Uint8Array | [string, string][] | undefined;
  readonly timeout: number;
  readonly maxResponseBytes: number;
}

interface ResponseParts {
  readonly status: number;
  readonly headers: Record<string, string | string[]>;
  readonly content: Uint8Array;
}

export type Reply =
  | { readonly kind: 'response'; readonly response: ResponseParts }
  | { readonly kind: 'timeout' | 'limit'; head?: ResponseParts }
  | { readonly kind: 'failure'; message: string; code?: string; head?: ResponseParts };

function textField([name, value]: [string, string | Blob]): [string, string] {
  if (typeof value === 'string') return [name, value];
  // A blocked thread cannot read a Blob, and Node aborts if another thread reads one that is on disk.
  throw new UsageError('executeSync cannot send a file in a form. Send bytes, or use execute');
}

export function toCall(request: HttpRequest, { timeout, maxResponseBytes }: SyncSendOptions): Call {
  const { method, href, headers, content } = request;
  const isForm = typeof content === 'object' && !ArrayBuffer.isView(content);
  const body = isForm ? [...content].map(textField) : content;
  return { method, url: href, headers: [...headers], content: body, timeout, maxResponseBytes };
}

export function fromCall({ method, url, headers, content }: Call): HttpRequest {
  if (!Array.isArray(content)) return new HttpRequest(method, url, { headers, content });
  const form = new FormData();
  for (const [name, value] of content) form.append(name, value);
  return new HttpRequest(method, url, { headers, content: form });
}

function partsOf({ status, headers, content }: HttpResponse): ResponseParts {
  const cookies = headers.getSetCookie();
  return { status, content, headers: { ...Object.fromEntries(headers), 'set-cookie': cookies } };
}

function responseOf(request: HttpRequest, parts: ResponseParts): HttpResponse {
  const { buffer, byteOffset, length } = parts.content;
  // Under jest the clone belongs to another realm, where `instanceof Uint8Array` is false.
  const content = new Uint8Array(buffer, byteOffset, length);
  return new HttpResponse(parts.status, content, parts.headers, request);
}

export function toReply(outcome: unknown): Reply {
  if (outcome instanceof HttpResponse) return { kind: 'response', response: partsOf(outcome) };
  const { response } = Object(outcome) as { response?: HttpResponse };
  const head = response && partsOf(response);
  if (outcome instanceof TimeoutError) return { kind: 'timeout', head };
  if (outcome instanceof LimitError) return { kind: 'limit', head };
  if (!(outcome instanceof TransportError)) return { kind: 'failure', message: String(outcome) };
  return { kind: 'failure', message: String(outcome.revealCause()), code: outcome.code, head };
}

/** The response in `reply`, or its failure thrown. */
export function fromReply(reply: Reply, request: HttpRequest, call: Call): HttpResponse {
  if (reply.kind === 'response') return responseOf(request, reply.response);
  const head = reply.head && responseOf(request, reply.head);
  switch (reply.kind) {
    case 'timeout':
      throw new TimeoutError(request, call.timeout, head);
    case 'limit':
      throw responseTooLarge(request, call.maxResponseBytes, head);
    case 'failure': {
      const failure = Object.assign(new Error(reply.message), { code: reply.code });
      throw new TransportError(request, failure, head);
    }
  }
}
