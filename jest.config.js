/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  moduleNameMapper: {
    '^snugql$': '<rootDir>/src/index.ts',
    '^snugql/(\\w+)$': '<rootDir>/src/$1.ts',
  },
  testTimeout: 30_000,
};
