import type { Worker } from 'node:worker_threads';
import { builtins } from '../../../platform/node-builtins';
import { UsageError } from '../../http/errors';
import type { Call, Channel, Reply } from './sync-messages';

// The worker enforces the timeout. This extra wait is only for a worker that is stuck or has died.
const GRACE = 20_000;

let current: (Channel & { readonly worker: Worker }) | undefined;

/** Blocks for the worker's next message. A worker that sends none is dropped. */
function receive({ port, flag }: Channel, milliseconds: number): unknown {
  // The wake-up for the previous message may come late, so only the flag counts.
  while (Atomics.wait(flag, 0, 0, milliseconds) === 'ok');
  Atomics.store(flag, 0, 0);
  const received = builtins.threads().receiveMessageOnPort(port);
  if (received) return received.message;
  void current?.worker.terminate();
  current = undefined;
  return undefined;
}

/**
 * The path of the worker's script. A bundle lacks that file, and an ES bundle has no `__filename`.
 */
function workerFile(): string {
  if (typeof __filename === 'string') {
    const name = __filename.endsWith('.ts') ? '../../../sync.worker.ts' : 'sync.worker.js';
    const file = builtins.path().join(__dirname, name);
    if (builtins.fsSync().existsSync(file)) return file;
  }
  throw new UsageError('syncClient() cannot find its worker file. Leave snugql out of the bundle');
}

function startWorker(): Channel {
  const { MessageChannel, Worker } = builtins.threads();
  const file = workerFile();
  const { port1, port2 } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(file, {
    workerData: { port: port2, flag } satisfies Channel,
    transferList: [port2],
    // The parent's flags, such as --input-type or a loader, can keep a worker from starting.
    execArgv: file.endsWith('.ts') ? ['--require', 'tsx/cjs'] : [],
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
