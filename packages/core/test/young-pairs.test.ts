// V8 decides once for each place in the code where its objects go, so this has a process to itself.

import { setFlagsFromString } from 'node:v8';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';

const PAIRS = 500_000;

setFlagsFromString('--allow-natives-syntax');
const isYoung = new Function('object', 'return %InYoungGeneration(object)');

function* pairsOf(valueOf) {
  for (let key = 0; key < PAIRS; key++) yield [key, valueOf(key)];
}

for (const [values, valueOf] of Object.entries({ uint64: BigInt, string: String })) {
  test.serial(`after a caller has kept a long scan, new pairs are still cheap to collect: ${values}`, (t) => {
    const database = openDatabase(memoryBackend());
    const index = database.index('main', { values });
    index.bulkLoad(pairsOf(valueOf));
    const kept = [...index.range()];
    let young = 0;
    for (const pair of index.range()) young += Number(isYoung(pair));
    database.close();
    t.is(kept.length, PAIRS);
    // A full collection can fall between the making of a pair and the question.
    t.true(young > 0.99 * PAIRS, `${young} were young`);
  });
}
