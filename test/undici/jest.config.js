/** @type {import('jest').Config} */
module.exports = {
  ...require('../package/jest.config'),
  roots: ['<rootDir>/test/undici'],
};
