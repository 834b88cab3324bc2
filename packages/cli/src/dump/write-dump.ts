import type { AnyKeyType, AnyValueType, Database, Json, Snapshot } from 'aulid';
import type { Advance } from '../output/progress.ts';
import { toTagged } from '../parse/tagged-json.ts';
import { toCell } from './rows.ts';

export const DUMP_VERSION = 1;

/**
 * The lines of a dump, as JSON. Objects are the header, the start of each index or collection, and the end. Arrays are
 * rows: `[key, value]` or `[record]`. `startProgress` is told how many rows there are.
 */
export function* dumpLines(
  { fileVersion, pageSize }: Database,
  snapshot: Snapshot,
  startProgress: (rows: number) => Advance,
): Generator<unknown, void> {
  const collections = new Set(snapshot.collections());
  const sections = snapshot
    .names()
    .map((name) => (collections.has(name) ? collectionSection : indexSection)(snapshot, name));
  const advance = startProgress(sections.reduce((sum, { size }) => sum + size, 0));
  yield { dump: 'aulid', version: DUMP_VERSION, fileVersion, pageSize, migrations: snapshot.migrationCount };
  let rows = 0;
  for (const section of sections) {
    yield section.start;
    for (const row of section.rows()) {
      yield row;
      advance(++rows);
    }
  }
  yield { end: true, rows };
}

interface Section {
  start: object;
  size: number;
  rows(): Iterable<Json[]>;
}

function indexSection(snapshot: Snapshot, name: string): Section {
  const index = snapshot.index<AnyKeyType, AnyValueType>(name);
  const { structure, tuning, keys, values, duplicates } = index.format;
  return {
    start: { index: name, keys, values, duplicates, structure, tuning },
    size: index.size,
    *rows() {
      for (const [key, value] of index) yield [toCell(key, keys), toCell(value, values)];
    },
  };
}

/** The order of a key's fields matters, and tools such as jq may sort the members of an object. So they are pairs. */
function collectionSection(snapshot: Snapshot, name: string): Section {
  const collection = snapshot.collection(name);
  const { definition, lastKey } = collection;
  const indexes = Object.entries(definition.indexes).map(([name, { key, unique }]) => ({
    name,
    key: Object.entries(key),
    unique,
  }));
  return {
    start: {
      collection: name,
      key: Object.entries(definition.key),
      indexes,
      expires: definition.expires,
      lastKey: lastKey === undefined ? undefined : String(lastKey),
    },
    size: collection.count(),
    *rows() {
      for (const record of collection) yield [toTagged(record)];
    },
  };
}
