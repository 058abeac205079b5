// multipart/form-data (RFC 7578), with the escapes of the HTML standard's encoding algorithm.
import { builtins } from '../../../platform/node-builtins';

type Part = string | ArrayBuffer | Blob;

const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n');
const quote = (text: string): string => `"${text.replace(/[\r\n"]/g, encodeURIComponent)}"`;

async function* chunksOf(parts: readonly Part[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) {
    if (typeof part === 'string') yield Buffer.from(part);
    else if (!(part instanceof Blob)) yield new Uint8Array(part);
    else if (part.size) yield* part.stream();
  }
}

function streamOf(parts: readonly Part[]): ReadableStream<Uint8Array> {
  const chunks = chunksOf(parts);
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await chunks.return(undefined)),
  });
}

/**
 * A form as one `Blob`, whose type names the boundary. Unlike the body of `new Response(form)`, it
 * has a known length, can be sent twice, and leaves a file on disk until it is read.
 */
export async function encodeForm(form: Iterable<[string, string | File]>): Promise<Blob> {
  const boundary = `snugql-${builtins.crypto().randomUUID()}`;
  const parts: Part[] = [];
  for (const [name, value] of form) {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(withCrlf(name))}`;
    if (typeof value === 'string') {
      parts.push(`${head}\r\n\r\n${withCrlf(value)}\r\n`);
      continue;
    }
    const type = value.type || 'application/octet-stream';
    // `Blob` would take another library's file for the text "[object File]".
    const bytes = (value as unknown) instanceof Blob ? value : await value.arrayBuffer();
    parts.push(`${head}; filename=${quote(value.name)}\r\nContent-Type: ${type}\r\n\r\n`);
    parts.push(bytes, '\r\n');
  }
  parts.push(`--${boundary}--\r\n`);
  const blob = new Blob(parts, { type: `multipart/form-data; boundary=${boundary}` });
  // On Node 20.0, a blob's own stream never gets past a part that is empty or on disk.
  return Object.assign(blob, { stream: () => streamOf(parts) });
}
