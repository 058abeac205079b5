import type { Readable, Transform } from 'node:stream';
import { builtins } from '../../../platform/node-builtins';

/** The stream that undoes a content coding, if it is a known one. */
export function decoderOf(contentEncoding: unknown): Transform | undefined {
  if (!contentEncoding) return undefined;
  const coding = String(contentEncoding).toLowerCase();
  const { constants, createBrotliDecompress, createUnzip } = builtins.zlib();
  // Without `finishFlush`, the empty body of a HEAD, 204 or 304 would be an error.
  if (coding === 'br') {
    return createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH });
  }
  const isZlib = /^((x-)?gzip|deflate)$/.test(coding);
  return isZlib ? createUnzip({ finishFlush: constants.Z_SYNC_FLUSH }) : undefined;
}

/** `body` without its content coding. Ending either stream ends the other. */
export function decompress(body: Readable, contentEncoding: unknown): Readable {
  const decoder = decoderOf(contentEncoding);
  // A failure reaches whoever reads the decoder.
  return decoder ? builtins.stream().pipeline(body, decoder, () => {}) : body;
}
