// undici has two sets of callbacks. Version 6 calls only the old ones, 8 only the new, and 7 either.
// A dispatcher may come from any copy, Node's own included, so a handler here answers to both.
import type * as undici from 'undici';
import { type Coding, codingOf } from '../../../platform';
import { type HeadersLike, HttpHeaders } from '../../http/headers';
import type { HttpRequest } from '../../http/request';
import { proxyRefusal } from '../proxy-refusal';

/** Response headers by their lower-case names. */
type ParsedHeaders = Record<string, string | string[] | undefined>;

type RawHeaders = (Buffer | Buffer[])[];

/** undici's helpers, which the first releases of version 6 do not export. */
export type Util = Partial<typeof undici.util> | undefined;

interface Controller {
  abort(reason: Error): void;
  pause(): void;
  resume(): void;
}

const text = (bytes: Buffer): string => bytes.toString('latin1');

/** Takes one response from a dispatcher of any version. */
export abstract class Handler {
  #controller: Controller | undefined;
  #abort: ((reason: Error) => void) | undefined;
  #resume: (() => void) | undefined;
  #over = false;

  constructor(
    readonly util: Util,
    readonly request: HttpRequest,
  ) {}

  protected abstract head(status: number, headers: HttpHeaders, coding?: Coding): void;
  /** Returns false to get no more until `resume` is called. */
  protected abstract data(chunk: Buffer): boolean;
  protected abstract end(): void;
  protected abstract fail(failure: Error): void;

  protected resume(): void {
    if (this.#over) return;
    if (this.#controller) this.#controller.resume();
    else this.#resume?.();
  }

  /** Drops the connection, now or when there is one. Nothing more reaches the subclass. */
  protected hangUp(): void {
    if (this.#over) return;
    this.#over = true;
    this.#abortRequest();
  }

  /** Hangs up, and fails whatever is still being read or decompressed. */
  protected abandon(): void {
    this.hangUp();
    this.fail(abortError());
  }

  #abortRequest(): void {
    if (this.#controller) this.#controller.abort(abortError());
    else this.#abort?.(abortError());
  }

  #head(status: number, given: HeadersLike): void {
    // Below 200 is an interim response, such as 103 Early Hints.
    if (status < 200 || this.#over) return;
    const headers = new HttpHeaders(given);
    const { method } = this.request;
    this.head(status, headers, codingOf?.({ method, status, header: name => headers.get(name) }));
  }

  onConnect(abort: (reason: Error) => void): void {
    this.#abort = abort;
    if (this.#over) this.#abortRequest();
  }

  onHeaders(status: number, raw: RawHeaders | ParsedHeaders, resume: () => void): boolean {
    this.#resume = resume;
    if (!Array.isArray(raw)) {
      // Over HTTP/2, early releases of undici 6 give a record.
      this.#head(status, raw);
      return true;
    }
    const pairs: [string, string | string[]][] = [];
    for (let index = 0; index < raw.length; index += 2) {
      const key = raw[index] as Buffer;
      // undici looks a common name up, which is quicker than decoding it.
      const name = this.util?.headerNameToString?.(key) ?? text(key).toLowerCase();
      const bytes = raw[index + 1]!;
      const value = Array.isArray(bytes) ? bytes.map(text) : text(bytes);
      pairs.push([name, value]);
    }
    this.#head(status, pairs);
    return true;
  }

  onData(chunk: Buffer): boolean {
    return this.#over || this.data(chunk);
  }

  onComplete(): void {
    if (this.#over) return;
    this.#over = true;
    this.end();
  }

  onError(failure: Error): void {
    if (this.#over) return;
    this.#over = true;
    // undici reports a refused tunnel as an abort.
    const refused = /^Proxy response \((\d+)\)/.exec(failure?.message)?.[1];
    this.fail(refused ? proxyRefusal(refused) : failure);
  }

  onRequestStart(controller: Controller): void {
    this.#controller = controller;
    if (this.#over) this.#abortRequest();
  }

  onResponseStart(controller: Controller, status: number, headers: ParsedHeaders): void {
    this.#controller = controller;
    this.#head(status, headers);
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    // A `RetryAgent` goes on with a broken body on another connection, under another controller.
    this.#controller = controller;
    if (!this.onData(chunk)) controller.pause();
  }

  onResponseEnd(): void {
    this.onComplete();
  }

  onResponseError(_controller: unknown, failure: Error): void {
    this.onError(failure);
  }
}

function abortError(): Error {
  return Object.assign(new Error('The exchange was aborted'), { name: 'AbortError' });
}
