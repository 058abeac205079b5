import { workerData } from 'node:worker_threads';
import { axiosTransport } from './core/clients/axios-transport';
import { type Call, type Channel, fromCall, toReply } from './core/clients/node/sync-messages';
import { execute } from './core/executor/execute';
import type { HttpClient } from './core/http/client';
import type { HttpResponse } from './core/http/response';
import type { QueryGenerator } from './core/query/query';

const { port, flag } = workerData as Channel;

function wake(): void {
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
}

function* send(call: Call): QueryGenerator<HttpResponse> {
  return yield fromCall(call);
}

async function answer(client: HttpClient, call: Call): Promise<void> {
  const { timeout, maxResponseBytes } = call;
  const options = { client, timeout, maxResponseBytes, retry: false, redirects: 'manual' } as const;
  port.postMessage(toReply(await execute(send(call), options).catch((error: unknown) => error)));
  wake();
}

// The blocked thread hears no events, so it has to be woken to learn of a crash.
process.on('exit', wake);

void axiosTransport().then(client => {
  port.on('message', (call: Call) => void answer(client, call));
  port.postMessage('ready');
  wake();
});
