// The sizes that a row runs at, and what rows share.
import type { Comparison } from './comparison';
import type { Lab } from './lab';
import type { Samples } from './samples';

export const FULL = { calls: 320, issues: 10_000, many: 1_000_000, rounds: 21, warmUps: 16 };
export const TINY = { calls: 32, issues: 1000, many: 2000, rounds: 1, warmUps: 0 };

export type Row = (lab: Lab, size: typeof FULL) => Promise<Comparison[]>;

export const count = (value: number) => value.toLocaleString('en-US');
export const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

/** The same work at two sizes, of which the smaller counts as 1. */
export function growth(samples: Samples, large: string, small: string, most?: number) {
  return {
    samples: { [large]: samples.large, [small]: samples.small },
    reference: small,
    targets: most ? { [large]: most } : {},
  };
}
