// What befalls each try of each operation. The server acts on it, and the client predicts from it.
import { createHash } from 'node:crypto';

export const FAULTS = ['reset', 'stall', 'truncate', 'drip', '429', '503'] as const;
export type Fault = (typeof FAULTS)[number];

export const SDL = `
  type Answer { id: Int!, text: String! }
  type Query { read(id: Int!): Answer! }
  type Mutation { write(id: Int!): Answer! }`;

/** The default: one try and two retries. */
const TRIES = 3;

const draw = (...keys: unknown[]) => createHash('sha256').update(keys.join()).digest();

export const isMutation = (seed: number, id: number) => draw(seed, id)[0] % 4 === 0;

export const textOf = (id: number) => `é😀${id}`.repeat(1 + (id % 20));

/** One try in five has a fault. `isLate` puts a reset or a stall after the start of the body. */
export function faultOf(seed: number, id: number, attempt: number) {
  const bytes = draw(seed, id, attempt);
  const fault: Fault | undefined = FAULTS[bytes.readUInt32BE() % (FAULTS.length * 5)];
  return { fault, isLate: bytes[4] % 2 === 0 };
}

/** How an operation must end, and after how many tries. */
export function fateOf(seed: number, id: number): { outcome: string; tries: number } {
  const allowed = isMutation(seed, id) ? 1 : TRIES;
  for (let tries = 1; ; tries++) {
    const { fault } = faultOf(seed, id, tries);
    if (!fault || fault === 'drip') return { outcome: 'answer', tries };
    if (fault === 'stall') return { outcome: 'TimeoutError', tries };
    if (tries < allowed) continue;
    return { outcome: fault === '429' || fault === '503' ? 'HttpError' : 'TransportError', tries };
  }
}
