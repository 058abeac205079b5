import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { UsageError } from '../../http/errors';
import type { Call, Channel, Reply } from './sync-messages';

// The worker keeps the time. This is only for one that is stuck, or died without a word.
const GRACE = 20_000;

let current: (Channel & { readonly worker: Worker }) | undefined;

/** Blocks for the worker's next message. A worker that sends none is dropped. */
function receive({ port, flag }: Channel, milliseconds: number): unknown {
  // The wake-up for the previous message may come late, so only the flag counts.
  while (Atomics.wait(flag, 0, 0, milliseconds) === 'ok');
  Atomics.store(flag, 0, 0);
  const received = receiveMessageOnPort(port);
  if (received) return received.message;
  void current?.worker.terminate();
  current = undefined;
  return undefined;
}

function startWorker(): Channel {
  const isSource = extname(__filename) === '.ts';
  const file = join(__dirname, isSource ? '../../../sync.worker.ts' : 'sync.worker.js');
  if (!existsSync(file)) {
    throw new UsageError(
      'syncClient() cannot find its worker file. Leave snugql out of the bundle',
    );
  }
  const { port1, port2 } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(file, {
    workerData: { port: port2, flag } satisfies Channel,
    transferList: [port2],
    // The parent's flags, such as --input-type or a loader, can keep a worker from starting.
    execArgv: isSource ? ['--require', 'tsx/cjs'] : [],
  });
  // A crash is reported to the call that it breaks.
  worker.on('error', () => {});
  worker.unref();
  const started = (current = { port: port1, flag, worker });
  if (!receive(started, GRACE)) throw new UsageError('The worker of syncClient() did not start');
  return started;
}

/** Has the process's one worker make a call, and blocks for its reply. */
export function callWorker(call: Call): Reply {
  const channel = current ?? startWorker();
  channel.port.postMessage(call);
  const reply = receive(channel, call.timeout + GRACE) as Reply | undefined;
  return reply ?? { kind: 'failure', message: 'The worker thread stopped' };
}
