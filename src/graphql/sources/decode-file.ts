import { SchemaError } from '../registry/errors';

/** A file's text: UTF-8 or UTF-16, with or without a byte-order mark. Nothing else is guessed. */
export function decodeFile(bytes: Uint8Array, source: string): string {
  const fail = (problem: string): never => {
    throw new SchemaError(`${source} ${problem}.`);
  };
  const head = Array.from(bytes.subarray(0, 4), byte => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  if (/^(1f8b|504b0304)/.test(head)) fail('is compressed. Unpack it first');
  if (/^(fffe0000|0000feff)/.test(head)) fail('is UTF-32. Save it as UTF-8');
  // JSON and SDL both begin with an ASCII character, so a zero byte reveals UTF-16.
  const encoding = /^(fffe|..00)/.test(head)
    ? 'utf-16le'
    : /^(feff|00)/.test(head)
      ? 'utf-16be'
      : 'utf-8';
  let text: string;
  try {
    // As a stream, so that a file that ends inside a character is reported as cut off.
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    const [before] = new TextDecoder(encoding).decode(bytes).split('\uFFFD');
    const line = before!.split(/\r\n?|\n/).length;
    return fail(`is not ${encoding.toUpperCase()} text at line ${line}. Save it as UTF-8`);
  }
  // A tool may add a second mark, and `copy` on Windows ends a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.replace(/^\uFEFF+/, '');
}
