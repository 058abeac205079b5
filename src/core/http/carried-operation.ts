import type { HttpRequest } from './request';

/** What errors and spans need to know of the GraphQL operation in a request, besides its hint. */
export interface CarriedOperation {
  readonly document: string;
  /** A subscription's variables, and under other keys the credentials that its transport sends. */
  sent?: Readonly<Record<string, unknown>>;
}

const CARRIED = /* @__PURE__ */ Symbol();

/**
 * Stores `operation` on the `graphql` hint, which survives every copy of a request. It is behind a
 * function, so that no log shows it. A WeakMap would cost each query 2 µs.
 */
export function carry(hint: object, operation: CarriedOperation): void {
  Object.defineProperty(hint, CARRIED, { value: () => operation });
}

export function operationIn(request: HttpRequest | undefined): CarriedOperation | undefined {
  return (request?.hints.graphql as { [CARRIED]?: () => CarriedOperation })?.[CARRIED]?.();
}

const FIRST_FIELD = /(?:^\s*|\b(?:query|mutation|subscription)\b[^{]*)\{\s*(?:\w+\s*:\s*)?(\w+)/;

/** `query Viewer`, or with no name its first field, as in `query { viewer }`. */
export function describeOperation(request: HttpRequest | undefined): string | undefined {
  const { kind, name } = request?.hints.graphql ?? {};
  if (!kind || name) return kind && `${kind} ${name}`;
  // Strings, comments and the defaults of variables may hold braces.
  const code = operationIn(request)
    ?.document.replace(/"(\\.|[^"\\])*"|#.*/g, '')
    .replace(/\([^()]*\)/g, '');
  const field = FIRST_FIELD.exec(code ?? '')?.[1];
  return field ? `${kind} { ${field} }` : kind;
}
