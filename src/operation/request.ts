// Writes a GraphQL over HTTP request, or with files a GraphQL multipart request.
import { HttpHeaders } from '../http/headers';
import { HttpRequest, type RequestHints } from '../http/request';
import { stringifyExact } from '../values/exact-json';
import type { Plan } from './plan';

const ACCEPT = { accept: 'application/graphql-response+json, application/json;q=0.9' };
const JSON_HEADERS = /* @__PURE__ */ new HttpHeaders({
  ...ACCEPT,
  'content-type': 'application/json',
});

export function toRequest(plan: Plan): HttpRequest {
  const { kind, name, document, variables, url = '', defaultUrl } = plan;
  const hints: RequestHints = { idempotent: kind === 'query', defaultUrl, graphql: { kind, name } };
  const body = { query: document, variables, operationName: name };
  if (!plan.hasSpecialValues) {
    return new HttpRequest('POST', url, {
      headers: JSON_HEADERS,
      content: JSON.stringify(body),
      hints,
    });
  }
  const operations = stringifyExact(body);
  const files = findFiles(variables, 'variables', new Map());
  if (!files.size) {
    return new HttpRequest('POST', url, { headers: JSON_HEADERS, content: operations, hints });
  }
  const content = new FormData();
  content.append('operations', operations);
  content.append('map', JSON.stringify({ ...[...files.values()] }));
  [...files.keys()].forEach((file, index) => content.append(String(index), file));
  return new HttpRequest('POST', url, { headers: ACCEPT, content, hints });
}

/** Each file, with every place where it stands. */
function findFiles(value: unknown, at: string, files: Map<Blob, string[]>): Map<Blob, string[]> {
  if (value instanceof Blob) files.set(value, [...(files.get(value) ?? []), at]);
  else if (typeof value === 'object' && value) {
    for (const [key, item] of Object.entries(value)) findFiles(item, `${at}.${key}`, files);
  }
  return files;
}
