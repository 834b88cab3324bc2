import { format } from 'node:util';

// The benchmarks are not published, so collecting coverage from their workers would only slow them.
process.env.NODE_V8_COVERAGE = '';

let runs = 0;
let lastRun = Promise.resolve();

/** Runs `pnpm bench` in this process, after any run that is under way. Loading it takes longer than most runs do. */
export function runBench(...args) {
  const run = lastRun.then(() => runMain(args));
  lastRun = run.catch(() => undefined);
  return run;
}

async function runMain(args) {
  const output = { stdout: '', stderr: '' };
  const [{ log, error }, { argv }] = [console, process];
  console.log = (...parts) => (output.stdout += `${format(...parts)}\n`);
  console.error = (...parts) => (output.stderr += `${format(...parts)}\n`);
  process.argv = [process.execPath, 'bench', ...args];
  try {
    await import(`../src/main.ts?run=${++runs}`);
    return output;
  } finally {
    Object.assign(console, { log, error });
    process.argv = argv;
  }
}
