import { randomFillSync } from 'node:crypto';
import { memoryBackend, open, type Options } from 'aulid';
import { countBlocks, type CountingBackend } from 'aulid/testkit';
import { blocksPerLookup } from '../blocks.ts';
import { formatCount } from '../figures.ts';
import { KEY_TYPES, nameOf, type KeySet } from '../keys/key-set.ts';
import { pairsFrom, withScatteredRows, type Pairs } from '../keys/pair-set.ts';
import { betterSqlite } from '../peers/stores/sqlite-drivers.ts';
import { sqliteContender } from '../peers/stores/sqlite.ts';
import { commonKeys } from '../peers/data.ts';
import { sqliteFileBytes } from './sqlite-file.ts';

export const KEY_HEADINGS = [
  'Bytes a pair',
  'Keys',
  'Row numbers',
  'Random values',
  'Version 1',
  'Default fill',
  'SQLite',
  'Over SQLite',
  'Blocks a lookup',
  'B+-tree',
];

function load(
  pairs: Pairs,
  options: Options<'uint64', 'uint64'>,
  fill?: number,
): { backend: CountingBackend; bytesPerPair: number } {
  const backend = countBlocks(memoryBackend());
  const index = open(backend, { ...options, durability: 'off' });
  index.bulkLoad({ keys: pairs.keys as BigUint64Array, values: pairs.values }, { fill });
  const bytesPerPair = index.stats().fileBytes / index.size;
  index.close();
  return { backend, bytesPerPair };
}

function sqliteBytesPerPair(keys: KeySet, parent: string): Promise<number> {
  const signed = withScatteredRows(
    keys.kind === 'uint64' ? { ...keys, integers: commonKeys(keys.integers) } : keys,
  );
  return sqliteFileBytes(parent, keys.kind, async (settings) => {
    const store = await sqliteContender(betterSqlite).integers(settings);
    store.load(pairsFrom(signed));
    store.close();
  }).then((bytes) => bytes / signed.rows.length);
}

/** The first three sizes are of full leaves. The rest of the row is for a load with the default options. */
export async function keySizeRow(
  source: string,
  keys: KeySet,
  sqliteFolder: string | undefined,
): Promise<string[]> {
  const set = withScatteredRows(keys);
  const pairs = pairsFrom(set);
  const options = { keys: KEY_TYPES[keys.kind] as 'uint64', fileVersion: 2 } as const;
  const usual = load(pairs, options);
  const sqlite = sqliteFolder === undefined ? undefined : await sqliteBytesPerPair(keys, sqliteFolder);
  return [
    nameOf(source),
    formatCount(set.rows.length),
    load(pairs, options, 1).bytesPerPair.toFixed(2),
    load({ ...pairs, values: randomFillSync(pairs.values.slice()) }, options, 1).bytesPerPair.toFixed(2),
    keys.kind === 'uint64' ? load(pairs, { fileVersion: 1 }, 1).bytesPerPair.toFixed(2) : '',
    usual.bytesPerPair.toFixed(2),
    sqlite?.toFixed(2) ?? '',
    sqlite === undefined ? '' : (usual.bytesPerPair / sqlite).toFixed(2),
    blocksPerLookup(usual.backend, set).toFixed(3),
    blocksPerLookup(load(pairs, { ...options, structure: 'btree' }).backend, set).toFixed(3),
  ];
}
