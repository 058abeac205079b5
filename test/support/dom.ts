// Gives a test file a document. Import it before a framework, which looks for one as it loads.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';

/** Runs ES modules, which jest cannot load. */
export function bundled(contents: string, options?: BuildOptions): any {
  const folder = mkdtempSync(join(tmpdir(), 'snugql-bundle-'));
  const outfile = join(folder, 'bundle.cjs');
  try {
    const stdin = { contents, resolveDir: __dirname };
    buildSync({ stdin, outfile, bundle: true, format: 'cjs', platform: 'node', ...options });
    return createRequire(__filename)(outfile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const window = new (bundled("export { Window } from 'happy-dom'").Window)();
for (const name of [
  'window',
  'navigator',
  'document',
  'Node',
  'Text',
  'Comment',
  'Element',
  'SVGElement',
  'HTMLMediaElement',
])
  globalThis[name] = window[name];
afterAll(() => window.happyDOM.close());
