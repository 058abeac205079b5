/** @type {import('jest').Config} */
module.exports = {
  ...require('../../jest.config'),
  rootDir: '../..',
  roots: ['<rootDir>/test/toolchains'],
  testPathIgnorePatterns: [],
  globalSetup: '<rootDir>/test/toolchains/install.ts',
  globalTeardown: '<rootDir>/test/toolchains/uninstall.ts',
  maxWorkers: 1,
  testTimeout: 600_000,
};
