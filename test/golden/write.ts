// Writes those samples of version 2 that are missing: `pnpm tsx test/golden/write.ts`. Once a sample has been released,
// it must never change.
import { existsSync, writeFileSync } from 'node:fs';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { DATABASES, pairsOf, spareKeys } from './samples.ts';

/** The last pairs of an index are put in commits of their own, each of which logs a few deltas. */
const SINGLE_COMMITS = 4;

const folder = new URL('v2/', import.meta.url);

function load(index, options) {
  const pairs = pairsOf(options).filter(({ isFirst }) => isFirst);
  index.bulkLoad(pairs.map(({ key, value }) => [key, value]));
}

function grow(index, options) {
  const pairs = pairsOf(options).filter(({ isFirst }) => !isFirst);
  const spare = spareKeys(options);
  const put = ({ key, value }) => index.put(key, value);
  index.transaction(() => {
    pairs.slice(0, -SINGLE_COMMITS).forEach(put);
    for (const key of spare) index.put(key, pairs[2].value);
  });
  index.deleteRange({ gte: spare[0] }); // Leaves free pages.
  pairs.slice(-SINGLE_COMMITS).forEach(put);
}

for (const [name, { pageSize, indexes }] of Object.entries(DATABASES)) {
  if (existsSync(new URL(`${name}.aulid`, folder))) continue;
  const backend = faultBackend(memoryBackend());
  const loaded = openDatabase(backend, { pageSize });
  for (const [indexName, options] of Object.entries(indexes)) load(loaded.index(indexName, options), options);
  loaded.close();

  const database = openDatabase(backend);
  for (const [indexName, options] of Object.entries(indexes)) grow(database.index(indexName), options);
  if (name === 'unreplayed-log') writeFileSync(new URL(`${name}.aulid-wal`, folder), backend.contents('log'));
  else database.close();
  writeFileSync(new URL(`${name}.aulid`, folder), backend.contents('data'));
}
