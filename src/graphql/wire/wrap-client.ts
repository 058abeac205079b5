import type { HttpClient } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import { trustOf } from './trust';

const PERSISTS = /* @__PURE__ */ Symbol.for('snugql.persistsQueries');

/** Marks a client that is to get every subscription, whatever its transport. */
export const MOCKS_SUBSCRIPTIONS = /* @__PURE__ */ Symbol.for('snugql.mocksSubscriptions');

/** Makes a wrapper around `inner`, which has `sendSync` and `stream` only if `inner` has them. */
export function wrapClient(
  inner: HttpClient,
  { send, sendSync }: Omit<HttpClient, 'stream'>,
  persists = PERSISTS in inner,
): HttpClient {
  const client = {
    send,
    ...(inner.sendSync && { sendSync: sendSync ?? inner.sendSync.bind(inner) }),
    ...(inner.stream && { stream: inner.stream.bind(inner) }),
    ...(MOCKS_SUBSCRIPTIONS in inner && { [MOCKS_SUBSCRIPTIONS]: true }),
    ...(persists && { [PERSISTS]: true }),
  };
  return trustOf(inner)?.around(client) ?? client;
}

/**
 * Throws if `persistedQueries` is inside `wrapper`. It hashes only a POST of one operation, so in
 * that order it would silently do nothing.
 */
export function checkOrder(wrapper: string, inner: HttpClient): void {
  if (PERSISTS in inner) {
    throw new UsageError(`Put persistedQueries outside: persistedQueries(${wrapper}(client))`);
  }
}
