import { axiosClient } from '../../core/clients/axios-client';
import type { HttpClient } from '../../core/http/client';
import { readBody } from '../../core/http/read-body';
import { HttpResponse } from '../../core/http/response';
import type { Output } from './terminal';

/** Counts downloaded bytes: in place on a terminal, and a line for each megabyte in a log. */
export class Progress {
  #bytes = 0;
  #shown = 0;

  constructor(readonly output: Output) {}

  /** An HTTP client whose downloads are counted. */
  client(): HttpClient {
    const inner = axiosClient();
    return {
      send: async (request, options) => {
        const { status, headers, body } = await inner.stream!(request, options);
        const content = await readBody(request, this.#counted(body), options.maxResponseBytes);
        return new HttpResponse(status, content, headers, request);
      },
    };
  }

  /** Leaves the cursor at the start of an empty line. */
  clear(): void {
    if (this.output.isTTY && this.#shown) this.output.write('\r\x1b[K');
  }

  get size(): string {
    const bytes = this.#bytes;
    return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  }

  async *#counted(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const { isTTY } = this.output;
    for await (const chunk of body) {
      this.#bytes += chunk.length;
      if (this.#bytes - this.#shown >= (isTTY ? 1e4 : 1e6)) {
        this.#shown = this.#bytes;
        this.output.write(isTTY ? `\r\x1b[K  ${this.size}` : `  ${this.size}\n`);
      }
      yield chunk;
    }
  }
}
