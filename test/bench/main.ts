// npm run bench -- [--tiny | --write] [row…]
import { parseArgs } from 'node:util';
import type { Comparison } from './comparison';
import { withLab } from './lab';
import { writePage } from './page';
import { FULL, TINY } from './row';
import { ROWS } from './rows';
import { tableOf } from './table';

async function main() {
  const { values, positionals } = parseArgs({
    options: { tiny: { type: 'boolean' }, write: { type: 'boolean' } },
    allowPositionals: true,
  });
  const all = Object.keys(ROWS);
  const unknown = positionals.find(name => !all.includes(name));
  if (unknown) throw new Error(`There is no row "${unknown}". The rows are ${all.join(', ')}.`);
  if (values.write && (values.tiny || positionals.length)) {
    throw new Error('--write needs every row at its full size.');
  }
  if (values.tiny) console.log('At this size the figures mean nothing, but for the bundles.\n');

  const comparisons: Comparison[] = [];
  await withLab(async lab => {
    for (const name of positionals.length ? positionals : all) {
      const start = performance.now();
      const measured = await ROWS[name](lab, values.tiny ? TINY : FULL);
      console.log(`${name} (${Math.round((performance.now() - start) / 1000)} s)\n`);
      for (const comparison of measured) console.log(`${tableOf(comparison)}\n`);
      comparisons.push(...measured);
    }
  });
  if (values.write) writePage(comparisons);
}

main().catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
