import { availableParallelism } from 'node:os';

const isLong = process.env.AULID_LONG === '1';

export default {
  files: ['test/**/*.test.ts', 'packages/*/test/**/*.test.ts'],
  extensions: { ts: 'module' },
  // Quick tests run much code for a short time. With inlining, the compiler takes a quarter of the processor.
  nodeArguments: ['--import=tsx', ...(isLong ? [] : ['--no-turbo-inlining'])],
  require: ['./test/audit.js'],
  workerThreads: false,
  // Ava's own default counts the host's cores, even in a container that may use only two.
  concurrency: Math.min(availableParallelism(), 8),
  // The slowest files are in test/. Started last, they would leave the other cores idle.
  sortTestFiles: (left, right) => right.localeCompare(left),
  // Ava gives up after this long with no result at all. Tests are synchronous, and machines can be slow.
  timeout: isLong ? '60m' : '10m',
};
