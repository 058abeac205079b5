/** A JSON number as it is written. */
export const NUMBER_TEXT = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/**
 * A JSON number that would not survive a round trip through `number`, such as `1.10` or a long
 * fraction.
 */
export class ExactNumber {
  constructor(readonly text: string) {}

  // Keeps `isRecord` from taking it for a plain object.
  get [Symbol.toStringTag](): string {
    return 'Number';
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** The JSON value that is written as `text`: a number or a bigint wherever one can stand for it. */
export function numberOf(text: string): number | bigint | ExactNumber {
  if (/^-?\d{16,}$/.test(text) && !Number.isSafeInteger(+text)) return BigInt(text);
  return String(+text) === text ? +text : new ExactNumber(text);
}
