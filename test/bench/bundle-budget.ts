// Fails when a bundle has grown past its size, or holds a feature that its app does not use.
import { checkout } from '../package/run';
import { measurePage } from './bundles';

const ALWAYS_LAZY =
  /node_modules\/(axios|graphql|graphql-ws|class-validator|dataloader|eventsource-parser)\//;

const BUDGETS = {
  snugql: {
    bytes: { Vite: 54_900, esbuild: 61_250, webpack: 57_250 },
    needs: /production\/graphql\/common/,
    unused:
      /graphql\/wire|operation\/document|read-sdl|schema-file|checked-field|state\/|paging\/walk|live\/(sse|.*socket)/,
  },
  'page, whole module': {
    bytes: { Vite: 140_600, esbuild: 148_250, webpack: 143_750 },
    needs: /github/,
    unused: /state\//,
  },
  'page, sliced': {
    bytes: { Vite: 37_150, esbuild: 39_600, webpack: 37_750 },
    needs: /github/,
    unused:
      /state\/|live\/|paging\/|stored\/|common-scalars|number-kinds|read-introspection|reflect-metadata|class-transformer|class-parameters/,
  },
  'page, sliced, with the store and hooks': {
    bytes: { Vite: 76_900, esbuild: 82_650, webpack: 78_950 },
    needs: /state\/store/,
    unused:
      /state\/orm|repository\/(?!class-)|paging\/(?!connection-source)|live\/merge|serialize|reflect-metadata|class-transformer/,
  },
  'snugql/http': {
    bytes: { Vite: 14_100, esbuild: 13_950, webpack: 14_600 },
    needs: /production\/core\/common/,
    unused: /production\/(?!http\b|core|platform)|reflect-metadata|class-transformer/,
  },
};

async function main() {
  for (const [name, { bytes, needs, unused }] of Object.entries(BUDGETS)) {
    for (const [bundler, { gzipBytes, modules }] of Object.entries(await measurePage(name))) {
      const problems = modules
        .filter(id => ALWAYS_LAZY.test(id) || unused.test(id.replace(checkout, '')))
        .map(id => `holds ${id}`);
      if (!modules.some(id => needs.test(id))) problems.push(`lacks ${needs}`);
      if (gzipBytes > bytes[bundler]) problems.push('is over its budget');
      console.log(
        `${name}, ${bundler}: ${gzipBytes} of ${bytes[bundler]} bytes, minified and gzipped`,
      );
      for (const problem of problems) console.error(`${name}, ${bundler} ${problem}`);
      if (problems.length) process.exitCode = 1;
    }
  }
}

void main();
