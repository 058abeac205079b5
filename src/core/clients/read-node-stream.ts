import type { Readable } from 'node:stream';
import type { Collector } from '../http/read-body';
import type { HttpResponse } from '../http/response';

/** Reads a Node stream by its events, which cost far less than its async iterator. */
export function readNodeStream(body: Readable, collector: Collector): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    let settled = false;
    function fail(failure?: unknown): void {
      if (settled) return;
      settled = true;
      reject(collector.fail(failure));
      body.destroy();
    }
    body.on('error', fail).on('close', fail);
    body.on('end', () => {
      if (!settled) resolve(collector.end());
      settled = true;
    });
    body.on('data', (chunk: Uint8Array) => {
      try {
        if (!settled) collector.add(chunk);
      } catch (failure) {
        fail(failure);
      }
    });
    // A stream that failed before these listeners were added emits no more events.
    if (body.destroyed) fail(body.errored);
  });
}
