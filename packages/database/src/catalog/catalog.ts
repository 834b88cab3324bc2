import type { PageLedger } from '@aulid/pager';

/** The name of the index that `open` opens, and of the only one in a version 1 file. */
export const MAIN = 'main';

/** What a file knows of one index. */
export interface CatalogEntry {
  readonly name: string;
  /** As JSON. */
  readonly schema: string;
  /** Where its leaves and its router start, their totals, and its id. The caller may keep it and work on it. */
  readonly state: Uint8Array;
}

/** The list of a file's indexes. It lies in the file, so it commits and rolls back with them. */
export interface Catalog {
  /** Reads what it keeps in memory. */
  load(): void;
  /** Those whose names start with `prefix`, in order. May release all pages, as may every method below. */
  entries(prefix?: string): CatalogEntry[];
  find(name: string): CatalogEntry | undefined;
  /** Adds an empty index, with an id that no other index of the file has had. */
  create(name: string, schema: string): CatalogEntry;
  /** Stores the state of an index that has changed. */
  save(entry: CatalogEntry): void;
  remove(name: string): void;
  /** The index keeps its id and its state. */
  rename(entry: CatalogEntry, name: string): CatalogEntry;
  /** Verifies its own pages, and claims them. */
  check(ledger: PageLedger): void;
}
