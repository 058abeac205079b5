// A function written inline in a subscription's options is new on each render, and so is a custom
// transport. Neither counts as a different subscription, and a reconnection uses the newest.
//
// Two users still cannot end up on one socket, since sockets are shared by the value that
// `connectionParams` returns.
import { Subscription, type SubscriptionOptions } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import { KEY } from '../../graphql/values/value-key';

/** Stands for any function in a key. */
const ANY = (): void => {};

/** A key that is equal for subscriptions that differ only in functions and custom transports. */
export function subscriptionKey(subscription: object): string {
  const { plan, options } = subscription as Subscription<unknown>;
  const { connectionParams, webSocket } = options;
  return new Subscription(plan, {
    ...replaceFunctions(options, () => ANY),
    ...(typeof connectionParams === 'object' && { connectionParams: asSent(connectionParams) }),
    webSocket: webSocket && ANY,
  } as SubscriptionOptions).key;
}

/**
 * Returns the current subscription, with each function in its options replaced by one that calls
 * the newest version of that function.
 */
export function withLatestFunctions<T>(latest: () => Operation<T>): Subscription<T> {
  const current = (): Subscription<T> => latest() as Subscription<T>;
  const { plan, options } = current();
  return new Subscription(
    plan,
    replaceFunctions(options, (holderIn, name) => (argument: unknown) => {
      const holder = holderIn(current().options) as Record<string, (given: unknown) => unknown>;
      return holder[name]!(argument);
    }),
  );
}

/**
 * @param replace Receives a getter for the object that holds the function, and the function's name.
 */
function replaceFunctions(
  options: SubscriptionOptions,
  replace: (holderIn: (options: SubscriptionOptions) => unknown, name: string) => unknown,
): SubscriptionOptions {
  const { connectionParams, reconnect, transport } = options;
  const replaced: Record<string, unknown> = { ...options };
  if (typeof connectionParams === 'function')
    replaced.connectionParams = replace(all => all, 'connectionParams');
  if (typeof reconnect === 'object' && typeof reconnect?.when === 'function')
    replaced.reconnect = { ...reconnect, when: replace(all => all.reconnect, 'when') };
  // A built-in transport has a key of its own.
  if (typeof transport === 'object' && transport && 'subscribe' in transport && !(KEY in transport))
    replaced.transport = { subscribe: replace(all => all.transport, 'subscribe') };
  return replaced;
}

/** The params as JSON would carry them, so that dates compare by time and functions are ignored. */
function asSent(params: object): unknown {
  try {
    return JSON.parse(JSON.stringify(params));
  } catch {
    // The error is reported on connecting.
    return false;
  }
}
