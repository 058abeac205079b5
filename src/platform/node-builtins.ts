// Node's own modules, each loaded on first use. The names are written out for bundlers to read.
import type * as buffer from 'node:buffer';
import type * as crypto from 'node:crypto';
import type * as fsSync from 'node:fs';
import type * as fs from 'node:fs/promises';
import type * as http from 'node:http';
import type * as https from 'node:https';
import type * as path from 'node:path';
import type * as stream from 'node:stream';
import type * as url from 'node:url';
import type * as threads from 'node:worker_threads';
import type * as zlib from 'node:zlib';
import { withRequire } from './node-require';

export const builtins = {
  buffer: (): typeof buffer => withRequire(() => require('node:buffer')),
  crypto: (): typeof crypto => withRequire(() => require('node:crypto')),
  fs: (): typeof fs => withRequire(() => require('node:fs/promises')),
  fsSync: (): typeof fsSync => withRequire(() => require('node:fs')),
  http: (): typeof http => withRequire(() => require('node:http')),
  https: (): typeof https => withRequire(() => require('node:https')),
  path: (): typeof path => withRequire(() => require('node:path')),
  stream: (): typeof stream => withRequire(() => require('node:stream')),
  threads: (): typeof threads => withRequire(() => require('node:worker_threads')),
  url: (): typeof url => withRequire(() => require('node:url')),
  zlib: (): typeof zlib => withRequire(() => require('node:zlib')),
};
