import { race, watchAbort } from '../../core/executor/abort';
import { partMissing } from '../../core/http/cannot-load';
import { operationIn } from '../../core/http/carried-operation';
import type { HttpRequest } from '../../core/http/request';
import type { ExecutionContext } from '../../core/query/execution';
import { ErrorResponse } from '../operation/errors';
import type { Plan } from '../operation/plan';
import { toRequest } from '../operation/request';
import { toResult } from '../operation/result';
import { trustOf } from '../wire/trust';
import { MOCKS_SUBSCRIPTIONS } from '../wire/wrap-client';
import {
  type Attempt,
  type Connection,
  type Message,
  SOCKET_URL,
  type Transport,
  eventTooLarge,
} from './connection';
import { endsWithToken } from './expired-token';
import { Merge, cutShort } from './merge';
import { reconnecting } from './reconnect';
import { settledOptions } from './settled-options';
import type { SubscriptionObserver } from './subscription-observer';
import type { SubscriptionOptions } from './subscription-options';
import { withVariables } from './with-variables';

type Choice = NonNullable<SubscriptionOptions['transport']>;

function chooseTransport(
  { url = '', webSocket, transport }: SubscriptionOptions,
  { client }: ExecutionContext,
): Choice {
  if (MOCKS_SUBSCRIPTIONS in client) return 'sse';
  return transport ?? (webSocket || SOCKET_URL.test(url) ? 'ws' : 'sse');
}

async function loadTransport(transport: Choice): Promise<Transport> {
  if (transport === 'sse') return (await import('./sse').catch(partMissing)).sse;
  if (transport === 'ws') return (await import('./web-socket').catch(partMissing)).webSocket;
  return (await import('./custom-transport').catch(partMissing)).customTransport(transport);
}

/** Loads each event. With `@defer` in it, an event may take several messages. */
async function* load<T>(
  messages: AsyncIterable<Message>,
  { plan, request, context, options: { maxEventBytes } }: Connection,
): AsyncGenerator<T> {
  let merge: Merge | undefined;
  let size = 0;
  for await (const { text, response, open } of messages) {
    size += response.content.length;
    if (size > maxEventBytes) throw eventTooLarge(response.request!, maxEventBytes);
    merge ??= new Merge(plan);
    merge.add(text, response, open);
    if (!merge.isComplete) continue;
    if (!merge.reply.data) trustOf(context.options.client)?.check(merge.reply.errors, response);
    // Throw even under `errorPolicy: 'all'`. Otherwise the expired token would look like an event,
    // and the end of the stream after it like a normal completion.
    if (endsWithToken(context.options.auth, merge.reply.errors)) {
      throw new ErrorResponse(merge.reply, response, plan.variables);
    }
    yield toResult(plan, merge.selected, response) as T;
    merge = undefined;
    size = 0;
  }
  if (merge) throw cutShort(request);
}

/** The events of a subscription, over as many connections as it takes. */
export async function* events<T>(
  first: Plan,
  given: SubscriptionOptions,
  context: ExecutionContext,
  outer: AbortSignal,
  observer?: SubscriptionObserver,
): AsyncGenerator<T> {
  const options = settledOptions(first, given);
  const choice = chooseTransport(options, context);
  const transport = await loadTransport(choice);
  // SSE goes through the client, which replaces the text with its id. Other transports do not.
  const trust = choice === 'sse' ? undefined : trustOf(context.options.client);
  // A socket opens with an HTTP request, so it has that origin's credentials (RFC 6455 4.1).
  const requestOf = (plan: Plan): HttpRequest =>
    toRequest({ ...plan, url: options.url?.replace(SOCKET_URL, 'http$1') });
  const callbacks = (): SubscriptionOptions => observer?.callbacks?.() ?? options;
  const controller = new AbortController();
  const { signal } = controller;
  let written = first;

  async function* connect(attempt: Attempt, number: number): AsyncGenerator<T> {
    if (attempt.isReconnection) {
      const asked = Promise.resolve(callbacks().reconnectVariables?.());
      const changes = await race(asked, signal, Infinity, () => {});
      if (changes != null) {
        written = withVariables(written, changes);
        observer?.onVariables(written.variables);
      }
    }
    const { selected, variables } = written;
    const secrets = { variables };
    // From here on, `plan.variables` is used only to redact error messages.
    const plan = {
      ...written,
      variables: secrets,
      selected: selected && { ...selected, defaults: { ...selected.defaults, ...variables } },
    };
    // With `attempt` set, the executor adds no retries of its own.
    const whole = requestOf(written).withHints({ attempt: number });
    const request = trust?.forSocket(whole) ?? whole;
    operationIn(request)!.sent = secrets;
    const owner = observer?.owner;
    const awaitsServer = attempt.isReconnection || !!observer?.refetchesAtFirst;
    const connection = {
      ...attempt,
      plan,
      request,
      options,
      context,
      signal,
      secrets,
      owner,
      awaitsServer,
    };
    yield* load<T>(transport(connection), connection);
  }

  function onSubscribed(isReconnection: boolean): void {
    observer?.onSubscribed(isReconnection);
    if (!isReconnection) return;
    // If `onReconnect` fails, end the subscription. Otherwise the missed events would go unnoticed.
    new Promise(resolve => resolve(callbacks().onReconnect?.())).catch((error: unknown) =>
      controller.abort(error),
    );
  }

  outer.throwIfAborted();
  const unwatch = watchAbort(outer, () => controller.abort(outer.reason));
  try {
    yield* reconnecting<T>(requestOf(first), options.reconnect, context, signal, {
      isRestart: !!observer?.isRestart,
      connect,
      onSubscribed,
      onLost: () => observer?.onLost(),
    });
  } catch (error) {
    trust?.checkFailure(error);
    throw error;
  } finally {
    unwatch();
  }
}
