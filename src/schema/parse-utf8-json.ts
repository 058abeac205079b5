import { isUtf8 } from 'node:buffer';

/**
 * The value in a well-formed UTF-8 JSON file; nothing for any other file. One character past
 * Latin-1 makes V8 hold all of a text in two bytes each, which is slow to make and to parse. So
 * those few are written as escapes.
 */
export function parseUtf8Json(bytes: Buffer): unknown {
  if (bytes[0] !== 0x7b || !isUtf8(bytes)) return undefined;
  const escaped = bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run, at: number) =>
    // After a backslash an escape would read as something else, so the parse is made to fail.
    bytes[at - 1] === 0x5c
      ? '\0'
      : bytes.toString('utf8', at, at + run.length).replace(/[^]/g, escape),
  );
  try {
    return JSON.parse(escaped);
  } catch {
    return undefined;
  }
}

function escape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
