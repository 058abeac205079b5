// @ts-expect-error The package has no types at this path, which is the build that bundlers pick.
import { defaultMetadataStorage } from 'class-transformer/esm5/storage.js';

export { plainToInstance } from 'class-transformer';
export { validateSync } from 'class-validator';

export const downloadsCode = true;

export const files = undefined;

export const loadGraphQL = undefined;

export function decodeBytes(bytes: Uint8Array, charset?: string): string {
  return new TextDecoder(charset).decode(bytes);
}

export async function sha256(text: string): Promise<string | undefined> {
  const digest = await globalThis.crypto?.subtle?.digest('SHA-256', new TextEncoder().encode(text));
  if (!digest) return undefined;
  return Array.from(new Uint8Array(digest), byte => byte.toString(16).padStart(2, '0')).join('');
}

export function socketClass(): unknown {
  return globalThis.WebSocket;
}

export function transformStorage(): unknown {
  return defaultMetadataStorage;
}
