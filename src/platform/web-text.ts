export function decodeBytes(bytes: Uint8Array, charset?: string): string {
  return new TextDecoder(charset).decode(bytes);
}

export async function sha256(text: string): Promise<string | undefined> {
  const digest = await globalThis.crypto?.subtle?.digest('SHA-256', new TextEncoder().encode(text));
  if (!digest) return undefined;
  return Array.from(new Uint8Array(digest), byte => byte.toString(16).padStart(2, '0')).join('');
}
