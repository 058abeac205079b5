import { resolveClient } from '../../core/clients/resolve-client';
import { operationIn } from '../../core/http/carried-operation';
import type { ClientStream, HttpClient } from '../../core/http/client';
import { HttpError, UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { ErrorResponse } from '../operation/errors';
import { BoundedCache } from '../values/bounded-cache';
import { digest } from '../values/digest';
import { sentAlone, wholeBatchFailures } from './batch-marks';
import { firstErrors, refusalIn } from './id-refusals';
import { TRUST, type Trust } from './trust';
import { UnknownDocument } from './unknown-document';
import { type IdStyle, PREFIXES, withoutText } from './without-text';
import { MOCKS_SUBSCRIPTIONS } from './wrap-client';

/**
 * Settings of `trustedDocuments`.
 *
 * @example
 * ```ts
 * trustedDocuments(fetchClient(), { format: 'documentId', prefix: 'shop~1.4.0~' });
 * ```
 */
export interface TrustedDocumentsOptions {
  /**
   * Where the id is sent: in `extensions.persistedQuery` for `'apollo'`, the default, in `doc_id`
   * for `'relay'`, or in `documentId` for `'documentId'`, as in the GraphQL over HTTP draft.
   */
  readonly format?: 'apollo' | 'relay' | 'documentId';
  /**
   * The text before the hash in an id, such as Hive's `name~version~`. The default is `'sha256:'`
   * for `'documentId'`, and otherwise empty.
   */
  readonly prefix?: string;
}

const OPTION_NAMES: OptionNames<TrustedDocumentsOptions> = { format: true, prefix: true };

// A longer payload is a result, and is not worth parsing twice.
const MAX_REFUSAL = 16_384;

function check(
  { format, idOf }: IdStyle,
  document: string,
  errors: readonly unknown[],
  response: HttpResponse,
): void {
  const refusal = refusalIn(errors);
  if (refusal === 'unknown') throw new UnknownDocument(response, idOf(document), document);
  if (!refusal) return;
  const detail = `it takes no document id in the format '${format}'. Give trustedDocuments the format that the server reads`;
  throw new HttpError(response.request, response, detail);
}

function errorsOf(response: HttpResponse): readonly unknown[] {
  if (response.content.length > MAX_REFUSAL) return [];
  const text = response.text();
  if (response.status < 400 && !text.includes('"errors"')) return [];
  // A proxy that looks up ids in front of the GraphQL server may answer in plain text.
  const isPlainFailure = response.status >= 400 && !/^\s*</.test(text);
  const errors = firstErrors(text);
  return errors?.length || !isPlainFailure || text.includes('"data"') ? (errors ?? []) : [text];
}

/** Passes each chunk on as it arrives, and calls `look` with the errors of the first payload. */
async function* watched(
  { body }: ClientStream,
  look: (errors: readonly unknown[], text: string) => void,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  let start: string | undefined = '';
  for await (const chunk of body) {
    if (start !== undefined) {
      start += decoder.decode(chunk.subarray(0, MAX_REFUSAL), { stream: true });
      const errors = firstErrors(start);
      if (errors) look(errors, start);
      if (errors || start.length >= MAX_REFUSAL) start = undefined;
    }
    yield chunk;
  }
}

function sendingIds(inner: HttpClient, style: IdStyle): HttpClient {
  function checked(
    request: HttpRequest,
    document: string | undefined,
    response: HttpResponse,
  ): HttpResponse {
    const errors = document ? errorsOf(response) : [];
    if (!errors.length) return response;
    const { status, content, headers } = response;
    check(style, document!, errors, new HttpResponse(status, content, headers, request));
    return response;
  }

  const client: HttpClient = {
    async send(request, options) {
      const [sent = request, document] = withoutText(request, style) ?? [];
      let response = await inner.send(sent, options);
      // Resend alone, to learn whose id was refused. That is safe, as mutations with ids are not
      // batched.
      if (document && wholeBatchFailures.has(response) && refusalIn(errorsOf(response))) {
        sentAlone.add(sent);
        response = await inner.send(sent, options);
      }
      return checked(request, document, response);
    },
    sendSync(request, options) {
      const [sent = request, document] = withoutText(request, style) ?? [];
      return checked(request, document, inner.sendSync!(sent, options));
    },
    async stream(request, options) {
      const [sent = request, document] = withoutText(request, style) ?? [];
      const stream = await inner.stream!(sent, options);
      if (!document) return stream;
      const { status, headers } = stream;
      const body = watched(stream, (errors, text) =>
        check(style, document, errors, new HttpResponse(status, text, headers, request)),
      );
      return { status, headers, body };
    },
  };

  const trust: Trust = {
    around: outer => sendingIds(outer, style),
    forSocket: request => withoutText(request, style, true)?.[0] ?? request,
    check(errors, response) {
      const operation = operationIn(response.request);
      if (operation) check(style, operation.document, errors, response);
    },
    checkFailure(error) {
      if (error instanceof ErrorResponse) trust.check(error.errors, error.response);
      // For a closed WebSocket, the body is the reason that the server gave.
      else if (error instanceof HttpError && error.response.status === 101)
        trust.check([error.response.text()], error.response);
    },
  };

  if (!inner.sendSync) delete client.sendSync;
  if (!inner.stream) delete client.stream;
  const marks = {
    [TRUST]: trust,
    ...(MOCKS_SUBSCRIPTIONS in inner && { [MOCKS_SUBSCRIPTIONS]: true }),
  };
  return { ...client, ...marks };
}

/**
 * A client that sends the SHA-256 of each operation and never its text, for a server that runs only
 * what `snugql manifest` has listed. That includes subscriptions on a WebSocket. An `EntityManager`
 * with this client sends only queries that a manifest can list.
 *
 * An operation that the server does not know fails with `UnknownDocument`.
 *
 * @example
 * ```ts
 * new Executor({ url, client: trustedDocuments(queriesByGet()) });
 * ```
 */
export function trustedDocuments(
  client?: ExecuteOptions['client'],
  options: TrustedDocumentsOptions = {},
): HttpClient {
  warnOfUnknownOptions('trustedDocuments', options, OPTION_NAMES);
  const { format = 'apollo', prefix = PREFIXES[format] } = options;
  if (!Object.hasOwn(PREFIXES, format)) {
    throw new UsageError(
      "The format of trustedDocuments() must be 'apollo', 'relay' or 'documentId'",
    );
  }
  if (typeof prefix !== 'string') {
    throw new UsageError('The prefix of trustedDocuments() must be a string');
  }
  const inner = resolveClient(client);
  const ids = new BoundedCache<string>();
  // Uses snugql's own SHA-256, because pages on plain HTTP and React Native have no
  // `crypto.subtle`.
  const idOf = (document: string): string =>
    ids.get(inner, document, () => prefix + digest(document));
  return sendingIds(inner, { format, idOf });
}
