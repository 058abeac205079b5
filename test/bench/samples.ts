/** Each contender's measurements. Those at the same index were taken in the same round. */
export type Samples = Record<string, number[]>;

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Taken round by round, so that a slow spell of the machine weighs on both sides. */
export function medianRatio(values: readonly number[], reference: readonly number[]): number {
  return median(values.map((value, round) => value / reference[round]));
}

/** Measures each contender once a round, in an order that shifts, and drops the first rounds. */
export async function interleave(
  contenders: Record<string, () => Promise<number>>,
  rounds: number,
  warmUps = 0,
): Promise<Samples> {
  const names = Object.keys(contenders);
  const samples: Samples = Object.fromEntries(names.map(name => [name, []]));
  for (let round = 0; round < warmUps + rounds; round++) {
    const order = names.map((_, i) => names[(i + round) % names.length]);
    // Otherwise each would always clear up after the same neighbour.
    if (round % 2) order.reverse();
    for (const name of order) {
      const value = await contenders[name]();
      if (round >= warmUps) samples[name].push(value);
    }
  }
  return samples;
}
