import { type Samples, median, medianRatio } from './samples';

/** One piece of work, as every contender did it. */
export interface Comparison {
  readonly title: string;
  readonly unit: 'µs' | 'ms' | 'MB' | 'kB';
  readonly samples: Samples;
  /** The contender that counts as 1. */
  readonly reference: string;
  /** The highest ratio that a contender should have, or for a size in kB the highest size. */
  readonly targets: Record<string, number>;
}

/** One contender's outcome, ready to show. */
export interface Figure {
  readonly contender: string;
  readonly ratio: number;
  readonly median: string;
  readonly target?: { readonly text: string; readonly ratio: number; readonly met: boolean };
}

export function figuresOf({ unit, samples, reference, targets }: Comparison): Figure[] {
  return Object.entries(samples).map(([contender, values]) => {
    const middle = median(values);
    const ratio = medianRatio(values, samples[reference]);
    const figure = { contender, ratio, median: `${middle.toFixed(middle < 100 ? 1 : 0)} ${unit}` };
    const most = targets[contender];
    if (most === undefined) return figure;
    const target =
      unit === 'kB'
        ? { text: `${most} kB`, ratio: most / median(samples[reference]), met: middle <= most }
        : { text: String(most), ratio: most, met: ratio <= most };
    return { ...figure, target };
  });
}
