// Puts a document's id in place of its text, in one of three forms:
// - Apollo's persisted queries: `extensions.persistedQuery.sha256Hash`
// - Relay's: `doc_id`
// - Appendix A of GraphQL over HTTP, a draft: `documentId`
import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { isRecord } from '../values/json-value';
import { readMembers, tryParse, writeMembers } from './json-parts';

export type DocumentFormat = 'apollo' | 'relay' | 'documentId';

/** The default text before the hash in an id. */
export const PREFIXES: Record<DocumentFormat, string> = {
  apollo: '',
  relay: '',
  documentId: 'sha256:',
};

export interface IdStyle {
  readonly format: DocumentFormat;
  idOf(document: string): string;
}

/** A request that holds an id, and the text that the id stands for. */
export type Identified = [request: HttpRequest, document: string];

/**
 * Replaces a request's query text with its id. Returns `undefined` if there is no text, because the
 * request is not GraphQL or already has an id.
 *
 * @param keepsQuery Leaves an empty `query`, without which graphql-ws closes the socket.
 * @throws UsageError if it has a text that cannot be taken out.
 */
export function withoutText(
  request: HttpRequest,
  { format, idOf }: IdStyle,
  keepsQuery = false,
): Identified | undefined {
  if (!request.hints.graphql) return undefined;
  const { content } = request;
  const form = content instanceof FormData ? content : undefined;
  const body = form ? form.get('operations') : content;
  const params = typeof body === 'string' ? tryParse(body) : undefined;
  if (!isRecord(params) || !params.query || typeof params.query !== 'string') {
    checkHasNoText(request, params);
    return undefined;
  }

  const members = readMembers(body as string);
  const id = JSON.stringify(idOf(params.query));
  if (keepsQuery) members.set('query', '""');
  else members.delete('query');
  if (format === 'apollo') {
    const extensions = readMembers(isRecord(params.extensions) ? members.get('extensions')! : '{}');
    extensions.set('persistedQuery', `{"version":1,"sha256Hash":${id}}`);
    members.set('extensions', writeMembers(extensions));
  } else members.set(format === 'relay' ? 'doc_id' : format, id);

  const text = writeMembers(members);
  return [request.replace({ content: form ? withOperations(form, text) : text }), params.query];
}

/** A copy, since a retry sends the same form again. */
function withOperations(form: FormData, operations: string): FormData {
  const copy = new FormData();
  form.forEach((value, name) => copy.append(name, name === 'operations' ? operations : value));
  return copy;
}

function checkHasNoText({ href, content }: HttpRequest, params: unknown): void {
  const hasText =
    params === undefined
      ? content !== undefined || /[?&]query=[^&]/.test(href)
      : [params].flat().some(one => isRecord(one) && one.query);
  if (!hasText) return;
  throw new UsageError(
    'A wrapper has rewritten this operation, so its text cannot be replaced. Put trustedDocuments outside that wrapper',
  );
}
