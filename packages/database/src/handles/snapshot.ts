import type { Database, Snapshot } from '@aulid/core';

/** What `snapshot` returns: those methods of a read-only database that make sense for one commit. */
export function snapshotOver(database: Database, close: () => void): Snapshot {
  return {
    index: database.index.bind(database),
    collection: database.collection.bind(database),
    names: () => database.names(),
    collections: () => database.collections(),
    get migrationCount() {
      return database.migrationCount;
    },
    close,
    [Symbol.dispose]: close,
  };
}
