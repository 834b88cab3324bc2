export default {
  files: ['test/browsers/*.browser.ts'],
  extensions: { ts: 'module' },
  nodeArguments: ['--import=tsx'],
  workerThreads: false,
  // Each file starts browsers of its own, and each browser many processes.
  concurrency: 2,
  timeout: '5m',
};
