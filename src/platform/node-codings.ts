// Decodes gzip, deflate, br and zstd. If a response ends by closing the connection, only the
// coding's end marker shows that the body is complete. Unlike axios and fetch, these decoders
// require it.
import type { Duplex, Transform } from 'node:stream';
import { builtins } from './node-builtins';
import { ZstdFrames } from './node-zstd-frames';
import type { Coding, ResponseHead } from './platform';

type Format = 'Unzip' | 'InflateRaw' | 'BrotliDecompress' | 'ZstdDecompress';

type Zlib = Record<`create${Format}`, () => Transform> &
  Record<`${Uncapitalize<Format>}Sync`, (bytes: Uint8Array, options: object) => Uint8Array>;

const zlib = (): Zlib => builtins.zlib() as unknown as Zlib;

function cutOff(): Error {
  return Object.assign(new Error('unexpected end of file'), { code: 'Z_BUF_ERROR' });
}

function formatOf(name: string, start: Uint8Array): Format {
  if (name === 'br') return 'BrotliDecompress';
  if (name === 'zstd') return 'ZstdDecompress';
  // Some servers leave out the zlib header, whose low four bits are 8 (RFC 9110 8.4.1.2).
  const hasHeader = (start[0]! & 15) === 8 || start[0] === 0x1f;
  return name === 'deflate' && !hasHeader ? 'InflateRaw' : 'Unzip';
}

/** Whether an empty body counts as complete. Servers name a coding even when they send no body. */
function mayBeEmpty({ method, status, header }: ResponseHead): boolean {
  const isFramed = header('content-length') != null || header('transfer-encoding') != null;
  return isFramed || method === 'HEAD' || status === 204 || status === 205 || status >= 300;
}

function decoder(name: string, head: ResponseHead): Duplex {
  const frames = name === 'zstd' ? new ZstdFrames() : undefined;
  let inner: Transform | undefined;

  function open(start: Uint8Array): Transform {
    const opened = zlib()[`create${formatOf(name, start)}`]();
    return opened
      .on('data', chunk => outer.push(chunk) || opened.pause())
      .on('end', () => (frames?.isWhole === false ? outer.destroy(cutOff()) : outer.push(null)))
      .on('error', failure => outer.destroy(failure));
  }

  const outer: Duplex = new (builtins.stream().Duplex)({
    write(chunk: Uint8Array, _encoding, done) {
      if (!chunk.length) return done();
      frames?.add(chunk);
      (inner ??= open(chunk)).write(chunk, () => done());
    },
    final(done) {
      if (inner) inner.end();
      else if (mayBeEmpty(head)) outer.push(null);
      else return done(cutOff());
      done();
    },
    read: () => void inner?.resume(),
    destroy(failure, done) {
      inner?.destroy();
      done(failure);
    },
  });
  return outer;
}

function decode(name: string, head: ResponseHead, bytes: Uint8Array, limit: number): Uint8Array {
  if (!bytes.length) {
    if (mayBeEmpty(head)) return bytes;
    throw cutOff();
  }
  const format = formatOf(name, bytes);
  const method =
    `${format[0]!.toLowerCase()}${format.slice(1)}Sync` as `${Uncapitalize<Format>}Sync`;
  const most = builtins.buffer().constants.MAX_LENGTH;
  const decoded = zlib()[method](bytes, { maxOutputLength: Math.min(Math.max(limit, 1), most) });
  if (name === 'zstd' && !new ZstdFrames().add(bytes).isWhole) throw cutOff();
  return decoded;
}

export function nodeCodingOf(head: ResponseHead): Coding | undefined {
  const given = head.header('content-encoding');
  if (!given) return undefined;
  const name = String(given).toLowerCase();
  const isKnown =
    name === 'zstd'
      ? 'createZstdDecompress' in zlib()
      : /^((x-)?(gzip|compress)|deflate|br)$/.test(name);
  if (!isKnown) return undefined;
  return {
    decoder: () => decoder(name, head),
    // A failure reaches whoever reads the decoder.
    pipe: body => builtins.stream().pipeline(body, decoder(name, head), () => {}),
    decode: (bytes, limit) => decode(name, head, bytes, limit),
  };
}
