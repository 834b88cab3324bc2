// Installs the browsers, builds the package, and runs test/browsers on that build. Arguments go to ava: files, or
// `--match 'firefox*'` for one browser.
import { BROWSERS, install } from '@aulid/browsers';
import { execa } from 'execa';

const run = execa({ preferLocal: true, stdio: 'inherit' });
await Promise.all([install(BROWSERS), run`tsdown`]);
const { failed } = await run({
  reject: false,
})`ava --config test/browsers/ava.config.js ${process.argv.slice(2)}`;
process.exitCode = Number(failed);
