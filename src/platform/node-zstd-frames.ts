// Follows the framing of Zstandard (RFC 8878 3.1), as Node's decoder lets a cut-off frame pass.

/** Yields how many bytes to skip and how many to read next, and is sent those as a number. */
type Walk = Generator<[skip: number, read: number], number, number>;

/** Walks one frame after its magic number, and returns the length of what is left of it. */
function* frame(magic: number): Walk {
  const isSkippable = magic >>> 4 === 0x184d2a5;
  if (isSkippable) return yield [0, 4];
  const flags = yield [0, 1];
  const singleSegment = (flags >> 5) & 1;
  const sizeBytes = [singleSegment, 2, 4, 8][flags >> 6]!;
  let skip = 1 - singleSegment + [0, 1, 2, 4][flags & 3]! + sizeBytes;
  for (;;) {
    const block = yield [skip, 3];
    const isRun = ((block >> 1) & 3) === 1;
    skip = isRun ? 1 : block >> 3;
    if (block & 1) return skip + (flags & 4);
  }
}

/** Tells whether the bytes so far end where a frame does. */
export class ZstdFrames {
  #frame: Walk | undefined;
  #skip = 0;
  #wanted = 4;
  #field: number[] = [];

  get isWhole(): boolean {
    return !this.#frame && !this.#skip && !this.#field.length;
  }

  add(chunk: Uint8Array): this {
    for (let at = 0; at < chunk.length;) {
      const skipped = Math.min(this.#skip, chunk.length - at);
      this.#skip -= skipped;
      at += skipped;
      if (!skipped && this.#field.push(chunk[at++]!) === this.#wanted) this.#advance();
    }
    return this;
  }

  #advance(): void {
    const value = this.#field.splice(0).reduceRight((sum, byte) => sum * 256 + byte, 0);
    const step = (this.#frame ??= frame(value)).next(value);
    [this.#skip, this.#wanted] = step.done ? [step.value, 4] : step.value;
    if (step.done) this.#frame = undefined;
  }
}
