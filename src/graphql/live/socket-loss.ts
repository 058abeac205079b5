// State that the subscriptions of one lost socket share while each of them reconnects.

export interface SocketLoss {
  /**
   * The random delay that the first subscription chose, for each retry setting. The others use the
   * same delay, so that they reconnect together on one socket.
   */
  readonly delays: Map<string, number>;
  /**
   * The partition in which to reconnect. It is set if another subscription may have caused the
   * loss.
   */
  readonly partition: string | undefined;
}

/** By the error that each subscription was given. */
export const socketLosses = /* @__PURE__ */ new WeakMap<object, SocketLoss>();
