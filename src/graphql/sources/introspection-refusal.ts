import { HttpError } from '../../core/http/errors';
import { ErrorResponse } from '../operation/errors';
import { ALL_FEATURES, type Features, inUse } from './introspection-query';

/** A server's answer that it will not run an introspection query as it was written. */
export interface Refusal {
  readonly reason: 'off' | 'limit' | 'other';
  /** All that the server said, which may hold credentials. */
  readonly text: string;
  readonly error: ErrorResponse | HttpError;
}

// Bare "introspection" and "__schema" say nothing: errors quote the operation's name and paths.
const OFF =
  /\bintrospection\b.{0,40}\b(disabled|disallowed|forbidden|blocked|denied|off|not (allowed|enabled|permitted|supported|available))\b|\b(disabled|no)[ _]introspection|introspection_disabled|Persisted_?Query_?(Only|ID_REQUIRED)|NOT_IN_SAFELIST/i;
const NO_ENTRY = /["'`]__schema["'`]|'(types|queryType)' in type '__Schema'/;
const LIMIT = /\bdepth\b|too (deep|complex)|complexity|\bnest(ed|ing)\b|\bcost\b/i;
const ACCESS =
  /unauthenticated|unauthori[sz]ed|not (authenticated|authori[sz]ed)|forbidden|access.denied|rate.?limit|throttled/i;

/** Interprets a failure as a refusal. Network, server and access errors are rethrown. */
export function refusalOf(error: unknown): Refusal {
  if (!(error instanceof ErrorResponse || error instanceof HttpError)) throw error;
  const { status } = error.response;
  const isGraphQL = error instanceof ErrorResponse;
  const isBadRequest = status === 400 || status === 422;
  if (status === 401 || status === 429 || !(isGraphQL || isBadRequest || status === 403)) {
    throw error;
  }
  const text = isGraphQL
    ? error.errors.map(e => `${e.message} ${e.extensions?.code ?? e.type ?? ''}`).join('\n')
    : error.response.text().slice(0, 10_000);
  if (OFF.test(text)) return { reason: 'off', text, error };
  if (status === 403 || ACCESS.test(text)) throw error;
  if (NO_ENTRY.test(text)) return { reason: 'off', text, error };
  if (LIMIT.test(text)) return { reason: 'limit', text, error };
  // Some servers answer a query that they find invalid with 500.
  if (status < 300 || isBadRequest || named(ALL_FEATURES, text).length) {
    return { reason: 'other', text, error };
  }
  throw error;
}

/**
 * The features to try next when the server will not list its own. It drops those that the errors
 * name, or else the newest. If the result is no shorter, there is nothing left to drop.
 */
export function withoutRefused(features: Features, { text }: Refusal): Features {
  const used = inUse(features);
  const newest = Math.max(...used.map(feature => feature.year));
  let refused = named(used, text);
  if (!refused.length) refused = used.filter(feature => feature.year === newest);
  return features.filter(feature => !refused.includes(feature));
}

function named(features: Features, text: string): Features {
  // A suggestion names a field that the server does have.
  const lines = text.split('\n').map(line => line.replace(/Did you mean.*/, '').split(/\W+/));
  return features.filter(({ type, field, argument = field }) =>
    lines.some(
      words =>
        words.includes(field) &&
        words.includes(argument) &&
        (words.includes(type) || !words.some(word => /^__[A-Z]/.test(word))),
    ),
  );
}
