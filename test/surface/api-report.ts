// Compares the built declarations with the reports beside this file. `--write` renews the reports.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { exports as entries } from '../../package.json';
import { checkout } from '../package/run';

const write = process.argv.includes('--write');

for (const [subpath, entry] of Object.entries(entries)) {
  if (typeof entry === 'string') continue;
  const name = join('snugql', subpath).replace('/', '-');
  const mainEntryPointFilePath = join(checkout, entry.types.default);
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(checkout, 'package.json'),
    configObject: {
      projectFolder: checkout,
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [mainEntryPointFilePath] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: __dirname,
        reportTempFolder: join(tmpdir(), 'snugql-api'),
        // Types that are not exported still decide which programs compile.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
  const { succeeded } = Extractor.invoke(config, { localBuild: write, printApiReportDiff: true });
  if (succeeded) console.log(`${name}: the API report is up to date.`);
  else {
    console.error(`${name}: the API has changed. If that is meant, run: npm run api -- --write`);
    process.exitCode = 1;
  }
}
