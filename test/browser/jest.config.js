/** @type {import('jest').Config} */
module.exports = {
  ...require('../../jest.config'),
  rootDir: '../..',
  roots: ['<rootDir>/test/browser'],
  testPathIgnorePatterns: [],
  globalSetup: '<rootDir>/test/browser/build-pages.ts',
  globalTeardown: '<rootDir>/test/browser/remove-pages.ts',
  // Each file runs a browser, which has several processes of its own.
  maxWorkers: 1,
  testTimeout: 60_000,
};
