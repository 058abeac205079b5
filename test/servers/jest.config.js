/** @type {import('jest').Config} */
module.exports = {
  ...require('../toolchains/jest.config'),
  roots: ['<rootDir>/test/servers'],
  globalSetup: '<rootDir>/test/servers/install.ts',
  globalTeardown: '<rootDir>/test/servers/uninstall.ts',
  testTimeout: 180_000,
};
