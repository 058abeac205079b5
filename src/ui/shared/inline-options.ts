// A function that is written in a subscription's options is a new one on each render, and so is a
// transport of the user's own. Neither makes it another subscription: the newest is used to reconnect.
//
// That lets no two users share a socket, since a socket is shared by what `connectionParams` gives.
import { Subscription, type SubscriptionOptions } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import { KEY } from '../../graphql/values/value-key';

/** Stands for any function in a key. */
const ANY = (): void => {};

/** Equal for subscriptions that differ in no more than their functions and their own transports. */
export function subscriptionKey(subscription: object): string {
  const { plan, options } = subscription as Subscription<unknown>;
  const { connectionParams, webSocket } = options;
  return new Subscription(plan, {
    ...replaceFunctions(options, () => ANY),
    ...(typeof connectionParams === 'object' && { connectionParams: asSent(connectionParams) }),
    webSocket: webSocket && ANY,
  } as SubscriptionOptions).key;
}

/** What `latest` gives now, but with functions that call those of what it gives by then. */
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

/** @param replace Is told where the function is: which object in the options has it, and by what name. */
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

/** As JSON, in which a `Date` counts by its time and a function does not count. */
function asSent(params: object): unknown {
  try {
    return JSON.parse(JSON.stringify(params));
  } catch {
    // Connecting says what is wrong with them.
    return false;
  }
}
