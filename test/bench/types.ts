// Compares what tsc spends on the same queries in snugql and in genql: `npm run bench:types`.
// Options: the number of runs, and the compiler's package, as in `-- 9 typescript-7`.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { buildClientSchema, printSchema } from 'graphql';
import { generateModule } from '../../src/tools/codegen/generate-module';
import { Schema } from '../../src/graphql/schema/schema';
import { checkout } from '../package/run';
import { GITHUB_JSON, introspectionAt } from '../support/real-schemas';
import { Consumer } from '../types/consumer';
import { importTimes } from './types-import';
import { programs, QUERIES } from './types-queries';

const NAMES = ['snugql', 'genql'] as const;
const [runs = '7', typescript = 'typescript'] = process.argv.slice(2);
const project = new Consumer();

function setUp(): void {
  const introspection = introspectionAt(GITHUB_JSON);
  const schema = buildClientSchema(introspection, { assumeValid: true });
  project.declare();
  project.write('github.ts', generateModule(Schema.fromIntrospection(introspection).registry));
  project.write('github.graphql', printSchema(schema));
  const genql = join(checkout, 'node_modules/@genql/cli/dist/cli.js');
  execFileSync(process.execPath, [genql, '--schema', 'github.graphql', '--output', 'genql'], {
    cwd: project.root,
  });

  const texts = programs(schema);
  for (const name of NAMES) {
    project.write(`${name}-queries.ts`, texts[name]);
    // Every query must fail once its deepest string is taken for a number.
    project.write('planted.ts', texts[name].replaceAll('Promise<string', 'Promise<number'));
    const errors = project.compile(['planted.ts'], {}, typescript).match(/error TS2322/g) ?? [];
    if (errors.length !== QUERIES) {
      throw new Error(`${name} caught ${errors.length} of ${QUERIES} planted mistakes`);
    }
  }
}

function measure(name: string): Record<string, number> {
  const command = project.command(
    [`${name}-queries.ts`],
    { extendedDiagnostics: true },
    typescript,
  );
  const usage = join(project.root, 'usage');
  // This throws if the program does not compile.
  const output = execFileSync(
    'time',
    ['-f', '%U %S %M', '-o', usage, process.execPath, ...command],
    {
      encoding: 'utf8',
    },
  );
  const reported = (label: string): number =>
    +new RegExp(`${label}:\\s+([\\d.]+)`).exec(output)![1]!;
  const [user, system, peak] = readFileSync(usage, 'utf8').split(' ').map(Number);
  return {
    'total time (s)': reported('Total time'),
    'parse time (s)': reported('Parse time'),
    'bind time (s)': reported('Bind time'),
    'check time (s)': reported('Check time'),
    'CPU time (s)': user! + system!,
    'memory used (MB)': reported('Memory used') / 1024,
    'peak RSS (MB)': peak! / 1024,
    instantiations: reported('Instantiations'),
  };
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1]!;
}

try {
  setUp();
  const samples = { snugql: [] as Record<string, number>[], genql: [] as Record<string, number>[] };
  for (let run = 0; run < +runs; run++) {
    for (const name of run % 2 ? [...NAMES].reverse() : NAMES) samples[name].push(measure(name));
  }
  const rows = Object.keys(samples.snugql[0]!).map(label => {
    const [ours, theirs] = NAMES.map(name => median(samples[name].map(sample => sample[label]!)));
    const [snugql, genql, ratio] = [ours!, theirs!, ours! / theirs!].map(n => +n.toFixed(2));
    return [label, { snugql, genql, ratio }];
  });
  const { version } = require(join(checkout, 'node_modules', typescript, 'package.json'));
  console.log(`Medians of ${runs} runs. TypeScript ${version}, Node ${process.version}`);
  console.log(`${cpus().length} x ${cpus()[0]?.model}`);
  console.table(Object.fromEntries(rows));
  const times = importTimes(project.root, +runs);
  const [imported, created] = [0, 1].map(i => median(times.map(time => time[i]!)).toFixed(0));
  console.log(`Importing the module: ${imported} ms. The first createSchema(): ${created} ms.`);
} finally {
  project.remove();
}
