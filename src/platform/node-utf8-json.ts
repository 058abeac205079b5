import { builtins } from './node-builtins';

/**
 * Parses a UTF-8 JSON file quickly, or returns `undefined` if it is not well-formed. One character
 * beyond Latin-1 makes V8 store the whole text in two bytes per character, which is slow to build
 * and to parse. So non-ASCII characters are first rewritten as `\u` escapes.
 */
export function parseUtf8Json(file: Uint8Array): unknown {
  if (file[0] !== 0x7b) return undefined;
  const { Buffer, isUtf8 } = builtins.buffer();
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const escaped = bytes.toString('latin1').replace(/[\x80-\xff]+/g, ({ length }, at: number) => {
    const run = bytes.subarray(at, at + length);
    // After a backslash an escape would read as something else. A NUL makes the parse fail.
    return bytes[at - 1] === 0x5c || !isUtf8(run) ? '\0' : run.toString().replace(/[^]/g, escape);
  });
  try {
    return JSON.parse(escaped);
  } catch {
    return undefined;
  }
}

function escape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
