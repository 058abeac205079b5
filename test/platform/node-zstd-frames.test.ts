import { ZstdFrames } from '../../src/platform/node-zstd-frames';

// From `zstdCompressSync`, which Node 20 lacks: three blocks and a checksum; then one raw block.
const FRAMES = [
  '28b52ffda4e29304005400001061610100fbff39c002020010615d0000186162630100dc131d08013a36cae5',
  '502a4d18020000000000',
  '28b52ffd20021100006869',
].map(hex => Buffer.from(hex, 'hex'));

test('zstd bytes are whole only at the end of a frame, a skippable one included', () => {
  const frames = new ZstdFrames();
  for (const frame of FRAMES) {
    const ends = [...frame].map(byte => frames.add(Uint8Array.of(byte)).isWhole);
    expect(ends.indexOf(true)).toBe(frame.length - 1);
  }
  expect(new ZstdFrames().add(Buffer.concat(FRAMES)).isWhole).toBe(true);
});
