// Rewrites the figures in docs/performance.md, and the chart beside it.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { chartOf } from './chart';
import type { Comparison } from './comparison';
import { CHECKOUT } from './lab';
import { tableOf } from './table';

const PAGE = join(CHECKOUT, 'docs/performance.md');
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- \/figures -->)/s;
const PEERS =
  'graphql-request @urql/core @urql/exchange-graphcache @apollo/client relay-runtime axios class-transformer undici graphql';

function setting(): string {
  const versions = PEERS.split(' ').map(name => {
    const manifest = readFileSync(join(CHECKOUT, 'node_modules', name, 'package.json'), 'utf8');
    return `\`${name}\` ${JSON.parse(manifest).version}`;
  });
  const memory = Math.round(totalmem() / 2 ** 30);
  const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${memory} GB`;
  return `Machine: ${machine}, ${type()}, Node ${process.versions.node}, at a load average of ${loadavg()[1].toFixed(1)}.\nVersions: ${versions.join(', ')}.`;
}

export function writePage(comparisons: readonly Comparison[]): void {
  const page = readFileSync(PAGE, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${PAGE} has lost the markers around its figures`);
  const figures = [setting(), ...comparisons.map(tableOf)].join('\n\n');
  writeFileSync(
    PAGE,
    page.replace(FIGURES, () => `\n${figures}\n\n`),
  );
  writeFileSync(PAGE.replace(/md$/, 'svg'), chartOf(comparisons));
}
