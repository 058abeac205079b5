// Reads GraphQL over HTTP, by GET or POST, and GraphQL multipart requests.
import type { HttpRequest } from '../../core/http/request';

export interface GraphQLParams {
  readonly query?: unknown;
  readonly variables?: Record<string, unknown>;
  readonly operationName?: string;
}

function fromForm(form: FormData): GraphQLParams {
  const params = JSON.parse(String(form.get('operations'))) as GraphQLParams;
  const map = JSON.parse(String(form.get('map'))) as Record<string, string[]>;
  for (const [field, places] of Object.entries(map)) {
    for (const place of places) {
      const keys = place.split('.');
      const last = keys.pop()!;
      const own = (from: object, key: string): object =>
        Object.getOwnPropertyDescriptor(from, key)?.value as object;
      Object.defineProperty(keys.reduce(own, params), last, { value: form.get(field) });
    }
  }
  return params;
}

/** The operation that `request` carries, or nothing if it is malformed. */
export function paramsOf({ method, href, content }: HttpRequest): GraphQLParams {
  try {
    if (method === 'GET') {
      const { variables = '{}', ...rest } = Object.fromEntries(new URL(href).searchParams);
      return { ...rest, variables: JSON.parse(variables) as GraphQLParams['variables'] };
    }
    if (typeof content === 'object' && !ArrayBuffer.isView(content)) return fromForm(content);
    const text = typeof content === 'string' ? content : new TextDecoder().decode(content);
    return Object(JSON.parse(text)) as GraphQLParams;
  } catch {
    return {};
  }
}
