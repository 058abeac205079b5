import { setImmediate } from 'node:timers/promises';

/** Runs `measure` on the settings in the first argument, and prints its answer as JSON. */
export function program<Settings>(measure: (settings: Settings) => Promise<unknown>): void {
  void measure(JSON.parse(process.argv[2])).then(answer =>
    // Idle connections would keep the process alive.
    process.stdout.write(JSON.stringify(answer), () => process.exit()),
  );
}

/** The megabytes of heap and buffers that survive a full collection. */
export async function retained(): Promise<number> {
  gc!();
  // Buffers are freed a little after the collection that finds them dead.
  await setImmediate();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
