import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type ExecutionContext, GET, HttpError, asyncExecution } from 'snugql/http';

/** Saves a body of any size to a file in constant memory, and gives the number of bytes. */
export class Download {
  constructor(
    readonly url: string,
    readonly file: string,
    readonly onProgress?: (received: number, total: number | undefined) => void,
  ) {}

  async [asyncExecution](context: ExecutionContext): Promise<number> {
    // Content-Length counts the bytes before decompression, so ask for none.
    const response = await context.stream(
      GET(this.url, { headers: { 'Accept-Encoding': 'identity' } }),
    );
    if (response.status !== 200) throw new HttpError(response.request, await response.read());
    const total = Number(response.headers.get('content-length')) || undefined;
    const { onProgress } = this;
    let received = 0;

    async function* counted() {
      for await (const chunk of response.body) {
        received += chunk.length;
        onProgress?.(received, total);
        yield chunk;
      }
    }

    await pipeline(counted, createWriteStream(this.file)).finally(response.close);
    return received;
  }
}
