// Isolates the subscription that makes a shared socket fail.
//
// A server may close a whole socket because of one subscription, and not say which. graphql-ws does
// so for a syntax error, or when a context function throws. The subscriptions then reconnect in
// groups, called partitions, with a socket each. The groups get smaller after each failure, until
// the faulty subscription is alone and gets the error.
//
// After the first failure, the newest subscription is set apart and the rest stay together. After
// later failures, the group is halved.

/**
 * The partition of those that stayed together after one failure. New subscriptions share its
 * socket.
 */
const COMMON = '';

/** The next partition of each subscription, given their present ones from oldest to newest. */
export function nextPartitions(present: readonly (string | undefined)[]): string[] {
  const unique = Math.random();
  return present.map((partition, index) => {
    if (partition !== undefined) return `${unique} ${index < present.length / 2}`;
    return index === present.length - 1 ? `${unique}` : COMMON;
  });
}
