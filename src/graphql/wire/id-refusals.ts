// Recognizes a server's refusal of a document's id. No specification has words for it.
//
// | Server          | Message                                             | Code                         |
// | Yoga            | PersistedQueryNotFound                              | PERSISTED_QUERY_NOT_IN_LIST  |
// | Apollo Router   | Persisted query '…' not found in the persisted …    | PERSISTED_QUERY_NOT_IN_LIST  |
// | Apollo Server   | PersistedQueryNotFound                              | PERSISTED_QUERY_NOT_FOUND    |
// | Hive            | Persisted document not found                        | PERSISTED_DOCUMENT_NOT_FOUND |
// | Hot Chocolate   | The specified persisted operation key is invalid.   | HC0020                       |
//
// A server for Relay has a lookup that its owner wrote, so similar wordings are matched too.
import { isRecord } from '../values/json-value';
import { tryParse } from './json-parts';

const NO_ID = /persisted.?(query|document).?(key.?not.?found|id.?required|not.?supported)/i;
const SUBJECT = /(persisted|trusted|stored).?(query|operation|document)|\bdoc_id\b(?!")/i;
const ABSENCE = /not.?(found|in.list)|(not|n't|failed to) find|unknown|no such/i;
// The second alternative is the message in the persisted queries recipe of graphql-ws.
const WHOLE = /\bHC0020\b|^(404: )?query not found\b/i;

/**
 * `'unknown'`: the server has no such document. `'unread'`: it found no id where it looks for one.
 */
export type IdRefusal = 'unknown' | 'unread';

export function refusalIn(errors: readonly unknown[]): IdRefusal | undefined {
  const entries = errors.map(error => (isRecord(error) ? error : { message: error }));
  // A path shows that a resolver ran, so the message may have come from another server behind this
  // one.
  if (entries.some(({ path }) => Array.isArray(path) && path.length)) return undefined;
  const texts = entries
    .flatMap(({ message, extensions }) => [message, isRecord(extensions) && extensions.code])
    .filter(text => typeof text === 'string');
  if (texts.some(text => NO_ID.test(text))) return 'unread';
  const isUnknown = (text: string): boolean =>
    WHOLE.test(text) || (SUBJECT.test(text) && ABSENCE.test(text));
  return texts.some(isUnknown) ? 'unknown' : undefined;
}

/**
 * The errors of the first payload in a body, which may be JSON, SSE or multipart. Returns an empty
 * list if the payload has data, and `undefined` if no payload is complete yet.
 */
export function firstErrors(text: string): readonly unknown[] | undefined {
  const lines = text.match(/^(data: ?)?\{.*/gm)?.map(line => line.slice(line.indexOf('{'))) ?? [];
  // An empty object is a heartbeat.
  const first = [text, ...lines].map(tryParse).find(json => isRecord(json) && Object.keys(json)[0]);
  if (!isRecord(first)) return undefined;
  const { data, errors = first.errors } = isRecord(first.payload) ? first.payload : first;
  return data == null && errors ? [errors].flat() : [];
}
