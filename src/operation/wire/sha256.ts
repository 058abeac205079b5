import type * as crypto from 'node:crypto';

/** The hash of `text` in hex. A browser has it later, or not at all. */
export function sha256(text: string): string | Promise<string | undefined> {
  // Loading it takes milliseconds, which other applications need not spend.
  const { createHash } = require('node:crypto') as typeof crypto;
  return createHash('sha256').update(text).digest('hex');
}
