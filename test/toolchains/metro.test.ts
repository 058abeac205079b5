import { join } from 'node:path';
import { app, tools, withTools } from './projects';
import { OUTCOME, useJobServers } from './servers';

const addresses = useJobServers();

async function metro(profile: string, entry: string): Promise<void> {
  const preset = join(tools().root, 'node_modules/@react-native/babel-preset');
  app().write('metro-entry.js', entry);
  app().write('.babelrc.js', `module.exports = { presets: [${JSON.stringify(preset)}] };`);
  try {
    await withTools(`import { getDefaultConfig, mergeConfig } from '@react-native/metro-config';
      import { runBuild } from 'metro';
      const config = mergeConfig(getDefaultConfig(${JSON.stringify(app().root)}), {
        // Metro's own run-time code is installed apart from the app.
        watchFolders: [${JSON.stringify(app().root)}, process.cwd()],
        resolver: { useWatchman: false, blockList: /node_modules.(next|typescript|@next)\\b.*/ },
        cacheStores: ({ FileStore }) => [new FileStore({ root: process.cwd() + '/cache' })],
        reporter: { update() {} },
      });
      await runBuild(config, {
        entry: 'metro-entry.js',
        out: 'metro-bundle.js',
        platform: 'android',
        minify: false,
        unstable_transformProfile: '${profile}',
      });`);
  } finally {
    // Next.js would switch to Babel.
    app().delete('.babelrc.js');
  }
}

test.each(['default', 'hermes-stable'])("the job runs from Metro's %s profile", async profile => {
  const start = `report(${JSON.stringify(addresses)}).then(text => process.stdout.write(text))`;
  await metro(profile, `import { report } from './lib/report.js'; ${start};`);

  expect(JSON.parse(await tools().node('metro-bundle.js'))).toEqual(OUTCOME);
});

test('a CommonJS module gets the same classes as an ES module', async () => {
  await metro(
    'hermes-stable',
    `import { Schema } from 'snugql'; import { GET } from 'snugql/http';
    process.stdout.write(String([Schema === require('snugql').Schema, GET === require('snugql/http').GET]));`,
  );

  expect(await tools().node('metro-bundle.js')).toBe('true,true');
});
