// Commits until it is killed or a write fails, and prints the number of each commit that has returned.
import { writeSync } from 'node:fs';
import { commitNext, openLedger, verifyLedger } from './ledger.ts';

const [path, options] = process.argv.slice(2);
const index = openLedger(path, JSON.parse(options));
try {
  for (;;) {
    const count = commitNext(index);
    writeSync(1, `${count}\n`);
    if (count % 150 === 0) index.compact();
  }
} catch (error) {
  writeSync(1, JSON.stringify({ code: error.code, cause: error.cause?.code, readable: verifyLedger(index) }));
}
