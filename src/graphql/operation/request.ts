// Writes a GraphQL over HTTP request, or with files a GraphQL multipart request.
import { carry } from '../../core/http/carried-operation';
import { UsageError } from '../../core/http/errors';
import { HttpHeaders } from '../../core/http/headers';
import { HttpRequest, type RequestHints } from '../../core/http/request';
import { STOCK_ACCEPT } from '../../core/http/stock-accept';
import { stringifyExact } from '../values/exact-json';
import type { Plan } from './plan';

const JSON_HEADERS = /* @__PURE__ */ new HttpHeaders({
  accept: STOCK_ACCEPT,
  'content-type': 'application/json',
});

function headersFor({ kind, isIncremental }: Plan): HttpHeaders {
  // graphql-sse compares the whole header with this one type.
  if (kind === 'subscription')
    return new HttpHeaders({ accept: 'text/event-stream' }, JSON_HEADERS);
  if (!isIncremental) return JSON_HEADERS;
  // Apollo's servers send parts only to a client that names the payload formats it reads.
  const parts = 'multipart/mixed;incrementalSpec=v0.2, multipart/mixed;deferSpec=20220824';
  // Many gqlgen servers send them only as events.
  const events = 'text/event-stream;q=0.5';
  return new HttpHeaders({ accept: `${parts}, ${STOCK_ACCEPT}, ${events}` }, JSON_HEADERS);
}

/**
 * Keyed by the request's `graphql` hint, which stays the same object in every copy of a request.
 */
const mutations = /* @__PURE__ */ new WeakMap<object, Plan>();

/** The mutation that `request` was written from, if it is one. */
export function mutationOf({ hints }: HttpRequest): Plan | undefined {
  return hints.graphql && mutations.get(hints.graphql);
}

export function toRequest(plan: Plan): HttpRequest {
  const { kind, name, document, variables, url = '', defaultUrl, isSentOnce } = plan;
  const hints: RequestHints = {
    idempotent: kind === 'query',
    defaultUrl,
    graphql: { kind, name },
    ...(isSentOnce && { isSentOnce }),
  };
  carry(hints.graphql!, { document });
  if (kind === 'mutation') mutations.set(hints.graphql!, plan);
  const body = { query: document, variables, operationName: name };
  const headers = headersFor(plan);
  if (!plan.hasSpecialValues) {
    return new HttpRequest('POST', url, { headers, content: JSON.stringify(body), hints });
  }
  const operations = stringifyExact(body);
  const files = findFiles(variables, ['variables'], new Map());
  if (!files.size) return new HttpRequest('POST', url, { headers, content: operations, hints });
  const content = new FormData();
  content.append('operations', operations);
  content.append('map', JSON.stringify({ ...[...files.values()] }));
  [...files.keys()].forEach((file, index) => content.append(String(index), file));
  return new HttpRequest('POST', url, {
    headers: { accept: headers.get('accept') },
    content,
    hints,
  });
}

/** Each file in `value`, with every path at which it occurs. */
function findFiles(value: unknown, at: string[], files: Map<Blob, string[]>): Map<Blob, string[]> {
  if (value instanceof Blob) {
    // The map's paths have no escapes, so the server would put the file somewhere else.
    if (at.some(key => !key || key.includes('.'))) {
      throw new UsageError('A file cannot be sent under a key that is empty or holds a dot');
    }
    files.set(value, [...(files.get(value) ?? []), at.join('.')]);
  } else if (typeof value === 'object' && value) {
    for (const [key, item] of Object.entries(value)) findFiles(item, [...at, key], files);
  }
  return files;
}
