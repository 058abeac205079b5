// Recognizes a rejected token in replies other than a 401, and whether a mutation ran despite it.
import { errorBodyOf, hasCode, hasResult } from './listed-errors';
import type { HttpResponse } from './response';

// The codes of Hasura, Apollo, Hot Chocolate and Linear.
const EXPIRED = /^(invalid-jwt|UNAUTHENTICATED|AUTH_NOT_AUTHENTICATED|AUTHENTICATION_ERROR)$/;

/** Finds the response key of a mutation's first field in a JSON body, in simple cases. */
const FIRST_KEY = /"query":"(?:\s|\\[nrt])*mutation\b[^{="]*\{(?:\s|\\[nrt])*(?!__)(\w+)/;

export function saysExpired(response: HttpResponse): boolean {
  const { status, request } = response;
  // Parse Server checks the session before GraphQL starts, so it has no list of errors.
  if (status === 400 && request?.hints.graphql && /^\{\s*"code":\s*209\b/.test(response.text()))
    return true;
  const body = errorBodyOf(response);
  return (
    hasCode(body, EXPIRED) ||
    // Saleor, Lighthouse and AniList, in turn.
    !!body?.errors.some(
      error =>
        error?.extensions?.exception?.code === 'ExpiredSignatureError' ||
        error?.message === 'Unauthenticated.' ||
        (error?.message === 'Invalid token' && status === 400),
    )
  );
}

/** Whether the reply proves that some field of a mutation ran, whatever became of the others. */
export function ranInPart(response: HttpResponse): boolean {
  const body = errorBodyOf(response);
  const paths = body?.errors.map(error => error?.path).filter(Array.isArray) ?? [];
  const content = response.request?.content;
  const first = typeof content === 'string' && FIRST_KEY.exec(content)?.[1];
  // Mutation fields run in order, so an error in a later field means that the first has run, even
  // if the error made `data` null.
  const isPastFirst = !!first && !!paths.length && paths.every(([key]) => key !== first);
  return hasResult(body) || isPastFirst || paths.some(path => path.length > 1);
}
