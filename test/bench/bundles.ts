// What a page downloads at first: a production build's entry and its static imports, each gzipped.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PAGES } from './bundle-pages';
import { type Bundler, BUNDLERS } from './bundlers';

const checkout = realpathSync(join(__dirname, '../..'));

export interface Bundle {
  gzipBytes: number;
  /** The paths of the modules in it. */
  modules: string[];
}

/** Bundles one of the pages against the built package, with each bundler. */
export async function measurePage(name: string): Promise<Record<Bundler, Bundle>> {
  const { source, prepare } = PAGES[name];
  // Inside the package, so that "snugql" resolves to it through its own `exports`.
  const root = mkdtempSync(join(checkout, 'dist', '.bundle-'));
  try {
    const input = join(root, 'app.mjs');
    writeFileSync(input, source);
    prepare?.(input);
    const bundles = {} as Record<Bundler, Bundle>;
    for (const [bundler, build] of Object.entries(BUNDLERS)) {
      const { texts, modules } = await build(input);
      const sizes = texts.map(text => gzipSync(text, { level: 9 }).length);
      bundles[bundler] = { gzipBytes: sizes.reduce((sum, size) => sum + size), modules };
    }
    return bundles;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
