/** @type {import('jest').Config} */
module.exports = {
  ...require('../../jest.config'),
  rootDir: '../..',
  roots: ['<rootDir>/test/package/installed'],
  testPathIgnorePatterns: [],
  // Packing rebuilds dist, so two files cannot do it at once.
  maxWorkers: 1,
  // An install from git fetches every development dependency in order to build.
  testTimeout: 900_000,
};
