import { UsageError } from '../../core/http/errors';
import type { Plan } from '../operation/plan';
import { isRecord } from '../values/json-value';
import type { Connection } from './connection';
import type { SubscriptionOptions } from './subscription-options';

const CALLBACKS = ['onReconnect', 'reconnectVariables'] as const;

function schemaDefaults({ selected }: Plan): SubscriptionOptions {
  const defaults: unknown = selected?.registry.subscriptions ?? {};
  if (!isRecord(defaults) || 'subscribe' in defaults) {
    throw new UsageError(`A schema's "subscriptions" holds options, such as { transport: 'ws' }`);
  }
  const misplaced = ['name', 'errorPolicy', ...CALLBACKS].find(name => defaults[name] != null);
  if (misplaced) {
    throw new UsageError(`"${misplaced}" goes on one subscription, not in a schema's defaults`);
  }
  return defaults;
}

/** Merges a subscription's options over its schema's and the built-in defaults, and checks them. */
export function settledOptions(plan: Plan, own: SubscriptionOptions): Connection['options'] {
  const defaults = schemaDefaults(plan);
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  const options: SubscriptionOptions = { ...defaults, ...Object.fromEntries(given) };
  const { idleTimeout = 0, maxEventBytes = 2 ** 24, maxBufferedEvents = 10_000 } = options;
  if (!(idleTimeout >= 0 && maxEventBytes >= 1 && maxBufferedEvents >= 1)) {
    throw new UsageError(
      'idleTimeout must be 0 or more, and maxEventBytes and maxBufferedEvents 1 or more',
    );
  }
  const { transport = 'sse' } = options;
  if (transport !== 'sse' && transport !== 'ws' && typeof transport?.subscribe !== 'function') {
    throw new UsageError(
      "A subscription's transport must be 'sse', 'ws' or an object with subscribe, such as actionCable()",
    );
  }
  for (const name of CALLBACKS) {
    if (options[name] != null && typeof options[name] !== 'function') {
      throw new UsageError(`${name} must be a function`);
    }
  }
  return {
    ...options,
    url: plan.url ?? defaults.url,
    idleTimeout: idleTimeout || Infinity,
    maxEventBytes,
    maxBufferedEvents,
  };
}
