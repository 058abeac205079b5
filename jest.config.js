/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need the npm registry; each has a script of its own.
  testPathIgnorePatterns: [
    '<rootDir>/test/package/installed/',
    '<rootDir>/test/browser/',
    '<rootDir>/test/undici/',
    '<rootDir>/test/toolchains/',
    '<rootDir>/test/servers/',
  ],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  moduleNameMapper: {
    '^snugql$': '<rootDir>/src/index.ts',
    '^snugql/(\\w+)$': '<rootDir>/src/$1.ts',
  },
  // The default would leave one of two cores idle.
  maxWorkers: Math.max(2, require('node:os').availableParallelism() - 1),
  testTimeout: 30_000,
};
