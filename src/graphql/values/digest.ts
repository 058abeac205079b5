// SHA-256 (FIPS 180-4). Keys are needed synchronously, and a browser's own hash is asynchronous.

let primes: number[] | undefined;
let constants: number[];

const rotate = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

/** The SHA-256 of `text` as UTF-8, in hex. */
export function digest(text: string): string {
  if (!primes) {
    primes = [];
    for (let n = 2; primes.length < 64; n++) if (primes.every(prime => n % prime)) primes.push(n);
    constants = primes.map(prime => (Math.cbrt(prime) * 2 ** 32) | 0);
  }
  let hash = primes.slice(0, 8).map(prime => (Math.sqrt(prime) * 2 ** 32) | 0);
  const bytes = new TextEncoder().encode(text);
  const { length } = bytes;
  const words = new Int32Array(((length + 72) >> 6) * 16);
  for (let i = 0; i <= length; i++) words[i >> 2]! |= (bytes[i] ?? 128) << (24 - i * 8);
  words.set([length / 2 ** 29, length * 8], words.length - 2);

  const w = new Int32Array(64);
  for (let start = 0; start < words.length; start += 16) {
    let [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0] = hash;
    for (let i = 0; i < 64; i++) {
      if (i < 16) w[i] = words[start + i]!;
      else {
        const x = w[i - 15]!;
        const y = w[i - 2]!;
        w[i] =
          w[i - 16]! +
          w[i - 7]! +
          (rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3)) +
          (rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10));
      }
      const first =
        h +
        (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
        ((e & f) ^ (~e & g)) +
        constants[i]! +
        w[i]!;
      const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (c & (a ^ b)));
      h = g;
      g = f;
      f = e;
      e = (d + first) | 0;
      d = c;
      c = b;
      b = a;
      a = (first + second) | 0;
    }
    hash = [a, b, c, d, e, f, g, h].map((word, i) => (word + hash[i]!) | 0);
  }
  return hash.map(word => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
