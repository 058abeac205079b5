import { createHash } from 'node:crypto';
import { digest } from '../../../src/graphql/values/digest';

test("the digest is OpenSSL's SHA-256 at every length around a block's end", () => {
  const texts = Array.from({ length: 200 }, (_, length) => 'abc\0~'.repeat(40).slice(0, length));
  for (const text of [...texts, 'é😀', 'long'.repeat(50_000)]) {
    expect(digest(text)).toBe(createHash('sha256').update(text).digest('hex'));
  }
});
