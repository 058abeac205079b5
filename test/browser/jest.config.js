const { dirname } = require('node:path');

const rootDir = dirname(require.resolve('../../package.json'));

// These choose their own builds.
const runOnce =
  process.env.BUILD === 'development' ? ['/(dev-server|hot-reload|react|vue).test.ts$'] : [];

const shared = { ...require('../../jest.config') };
// Jest accepts this only at the top.
delete shared.maxWorkers;

const project = (browser, ...testPathIgnorePatterns) => ({
  ...shared,
  displayName: browser,
  globals: { BROWSER: browser },
  rootDir,
  roots: ['<rootDir>/test/browser'],
  testPathIgnorePatterns: [...testPathIgnorePatterns, ...runOnce],
});

/** @type {import('jest').Config} */
module.exports = {
  rootDir,
  // What Vite serves, and which chunks it makes, is the same for any browser.
  projects: [
    project('chromium'),
    project('firefox', '/(dev-server|hot-reload|live|loading|react|vue).test.ts$'),
  ],
  globalSetup: '<rootDir>/test/browser/build-pages.ts',
  globalTeardown: '<rootDir>/test/browser/remove-pages.ts',
  // Each file runs a browser, which has several processes of its own.
  maxWorkers: 1,
  testTimeout: 60_000,
};
