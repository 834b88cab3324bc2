// What the command and the workers in the browser agree on.

export const STORES = {
  aulid: 'AULID',
  sqlite: 'SQLite wasm',
  indexeddb: 'IndexedDB',
  dexie: 'Dexie',
} as const;

export type StoreName = keyof typeof STORES;
export type SuiteName = 'pairs' | 'records';

/** A round of inserts makes this many commits of this many items. */
export const INSERTS = {
  'Inserts, one transaction': { commits: 1, size: 20_000 },
  'Inserts, 1,000 a commit': { commits: 10, size: 1000 },
  'Inserts, one a commit': { commits: 500, size: 1 },
} as const;

export const READS = {
  pairs: ['Lookups', 'Scans of 100'],
  records: ['Lookups by key', 'Lookups by a unique index', 'Pages of 20 by an index'],
} as const;

export type Order =
  | { readonly action: 'load'; readonly store: StoreName; readonly suite: SuiteName; readonly count: number }
  | { readonly action: 'read'; readonly workload: string }
  /** After the last round, the store does the work that it has put off, and that is timed too. */
  | { readonly action: 'insert'; readonly workload: keyof typeof INSERTS; readonly isLast: boolean };

/** `rate` is in operations a second. */
export type Outcome = { readonly rate: number } | { readonly error: string };
