// Everything is loaded on first use: class-validator alone takes some 100 ms.
import { builtins } from './node-builtins';
import { nodeCodingOf } from './node-codings';
import { nodeFiles } from './node-files';
import { withRequire } from './node-require';
import type { Platform } from './platform';

export { loadSocketClient, socketClass } from './node-sockets';
export { transformDecorators, transformers } from './node-transformers';

const LARGE = 4096;

export const downloadsCode: boolean = false;

export const codingOf: Platform['codingOf'] = nodeCodingOf;

export const files: Platform['files'] = nodeFiles;

export const loadGraphQL: Platform['loadGraphQL'] = () => require('graphql');

/** On Node 20 a plain `decode` of UTF-8 takes as long as `JSON.parse`. */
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

export async function loadAxios(): ReturnType<Platform['loadAxios']> {
  return withRequire(() => require('axios'));
}

export function loadValidator(): ReturnType<Platform['loadValidator']> {
  return require('class-validator').validateSync;
}
