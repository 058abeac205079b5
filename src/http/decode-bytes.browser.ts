/** The text of `bytes`. */
export function decodeBytes(bytes: Uint8Array, charset?: string): string {
  return new TextDecoder(charset).decode(bytes);
}
