import { memoryBackend, openDatabase } from 'aulid';
import { sequence } from '../keys/pair-set.ts';
import { betterSqlite } from '../peers/stores/sqlite-drivers.ts';
import { PairTable } from '../peers/stores/sqlite.ts';
import { seededRandom, shuffle } from '../random.ts';
import { sqliteFileBytes } from './sqlite-file.ts';

const WAYS = ['Loaded', 'Appended', 'Shuffled'] as const;
type Way = (typeof WAYS)[number];

export const VALUE_HEADINGS = [
  'Bytes a value',
  ...WAYS.flatMap((way) => [`${way}: bytes a pair`, 'Over SQLite']),
];

/** Enough for a file's fixed pages not to matter. */
const TOTAL_BYTES = 4 * 2 ** 20;
const MIN_VALUES = 16;

/** From 30 bytes to 1 MB, each a tenth larger than the last, and the sizes around which layouts change. */
export function allValueSizes(): number[] {
  const sizes = [1000, 1001, 1012, 1024, 1352, 2000, 2034, 2048, 4000, 4096, 6122, 6144, 8192, 10_213, 1e6];
  for (let size = 30; size < 1e6; size = Math.round(1.1 * size)) sizes.push(size);
  return [...new Set(sizes)].sort((left, right) => left - right);
}

function aulidBytes(keys: Uint32Array, value: Uint8Array, way: Way): number {
  const database = openDatabase(memoryBackend(), { durability: 'off' });
  const index = database.index('main', { values: 'bytes' });
  if (way === 'Loaded') index.bulkLoad(Array.from(keys, (key) => [key, value] as const));
  else database.transaction(() => keys.forEach((key) => index.put(key, value)));
  const { fileBytes } = index.stats();
  database.close();
  return fileBytes;
}

function sqliteBytes(keys: Uint32Array, value: Uint8Array, parent: string): Promise<number> {
  return sqliteFileBytes(parent, 'uint64', (settings) => {
    const table = new PairTable(betterSqlite, settings, 'BLOB');
    const insert = table.inserter();
    table.inTransaction(() => keys.forEach((key) => insert(BigInt(key), value)))();
    table.connection.close();
  });
}

/** The keys are 1, 2, 3 and so on, which SQLite stores best. It gets them in the same order as AULID. */
export async function valueSizeRow(size: number, sqliteFolder: string | undefined): Promise<string[]> {
  const value = Buffer.alloc(size, 1);
  const row = [size.toLocaleString('en')];
  for (const way of WAYS) {
    const keys = sequence(1, Math.max(Math.ceil(TOTAL_BYTES / size), MIN_VALUES));
    if (way === 'Shuffled') shuffle(keys, seededRandom(1));
    const bytes = aulidBytes(keys, value, way);
    const ratio = sqliteFolder && (bytes / (await sqliteBytes(keys, value, sqliteFolder))).toFixed(2);
    row.push(Math.round(bytes / keys.length).toLocaleString('en'), ratio ?? '');
  }
  return row;
}
