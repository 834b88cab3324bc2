// For the bundles that scripts/bundle-tests.ts makes of the test files.
import source from './ava.config.js';

export default {
  ...source,
  files: ['build/**/*.test.js'],
  extensions: ['js'],
  nodeArguments: source.nodeArguments.filter((argument) => argument !== '--import=tsx'),
};
