/** What an idle timer watches. */
export interface Peer {
  /** When the peer was last heard from, by `Date.now`. */
  readonly heardAt: number;
  /** How many messages it has sent. */
  readonly heardCount: number;
  /** Asks the peer to send something, as a ping does. */
  prompt(): void;
}

/**
 * Prompts `peer` after half of `limit` in silence, and calls `onIdle` after the other half.
 * Messages do not reset a timer, so they cost nothing here. If a timer fires late, as in a hidden
 * tab, the peer still gets the full second half to answer.
 *
 * @returns A function that stops it.
 */
export function watchIdle(peer: Peer, limit: number, onIdle: () => void): () => void {
  if (limit >= 2 ** 31) return () => {};
  const half = limit / 2;
  let timer = setTimeout(check, half, peer.heardCount, false);

  function check(count: number, hasPrompted: boolean): void {
    if (peer.heardCount !== count) {
      // The clock may have been set back.
      const remaining = Math.min(peer.heardAt + half - Date.now(), half);
      timer = setTimeout(check, Math.max(remaining, 0), peer.heardCount, false);
    } else if (hasPrompted) onIdle();
    else {
      timer = setTimeout(check, half, count, true);
      peer.prompt();
    }
  }
  return () => clearTimeout(timer);
}
