/**
 * Decodes a source file in any encoding, well enough to find the GraphQL names in it. Those are
 * ASCII, so no file has to be refused.
 */
export function decodeSource(bytes: Uint8Array): string {
  // Dropping zero bytes turns ASCII in UTF-16 or UTF-32 into UTF-8, even if `>>` has mixed
  // encodings.
  const plain = new TextDecoder().decode(bytes.filter(Boolean)).replace(/^[\uFFFD\uFEFF]+/, '');
  if (!bytes.includes(0)) return plain;
  // One byte of a non-ASCII character may then look like part of a name, so also decode as UTF-16.
  const wide = ['utf-16le', 'utf-16be'].map(encoding => new TextDecoder(encoding).decode(bytes));
  return [plain, ...wide].join('\n');
}
