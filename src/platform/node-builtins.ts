// Node's own modules, each loaded on first use. The names are written out for bundlers to read.
import type * as buffer from 'node:buffer';
import type * as crypto from 'node:crypto';
import type * as fs from 'node:fs/promises';
import type * as path from 'node:path';
import type * as url from 'node:url';

export const builtins = {
  buffer: (): typeof buffer => require('node:buffer'),
  crypto: (): typeof crypto => require('node:crypto'),
  fs: (): typeof fs => require('node:fs/promises'),
  path: (): typeof path => require('node:path'),
  url: (): typeof url => require('node:url'),
};
