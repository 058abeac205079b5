import { builtins } from './node-builtins';
import type { Platform } from './platform';

const LARGE = 4096;

/**
 * Decodes text, with fast paths: on Node 20, a plain `decode` of UTF-8 takes as long as
 * `JSON.parse`.
 */
export function decodeBytes(bytes: Uint8Array, charset?: string): string {
  const decoder = new TextDecoder(charset);
  if (bytes.length < LARGE || decoder.encoding !== 'utf-8') return decoder.decode(bytes);
  const { Buffer, isAscii } = builtins.buffer();
  // ASCII has only to be copied. For the rest, streaming selects ICU's faster decoder.
  return isAscii(bytes)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
    : decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export function sha256(text: string): ReturnType<Platform['sha256']> {
  return builtins.crypto().createHash('sha256').update(text).digest('hex');
}
