import { CHAIN_STATE_BYTES, checkTree } from '@aulid/core';
import { damaged, AulidError, describe, type PageLedger, type Pages } from '@aulid/pager';
import { allocateBytes, decodeLatin1, writeLatin1 } from '@aulid/platform';
import { emptyState, idIn, INDEX_STATE_BYTES } from '../schema/trees.ts';
import type { Catalog, CatalogEntry } from './catalog.ts';
import { NameTable } from './name-table.ts';

/** The schema in the header of a file that has this catalog. */
export const DATABASE_SCHEMA = '{"catalog":1}';

/** The ids on the leaves of the catalog's two tables. Those of indexes follow. */
export const ENTRIES_ID = 1;
export const SPARES_ID = 2;
export const FIRST_INDEX_ID = 16;
const MAX_INDEX_ID = 2 ** 32 - 1;

// The store's state: how many ids have been used, then the states of both tables' leaves, then of their routers.
const USED_IDS_OFFSET = 0;
const CHAINS_OFFSET = 8;
const ROUTERS_OFFSET = CHAINS_OFFSET + 2 * CHAIN_STATE_BYTES;
const TABLE_ROUTER_BYTES = 96;

/**
 * The catalog of version 2. A table maps each name to the index's state and schema, so a commit changes a few bytes
 * of one row for each index that it wrote to, however many there are.
 *
 * A second table, in pages of its own, repeats each row as it was when the index was created. Only `salvage` and
 * `check` read it: with either table, the leaves of an index can be given their name and their types again.
 */
export class NamedIndexes implements Catalog {
  readonly #state: DataView;
  readonly #entries: NameTable;
  readonly #spares: NameTable;

  constructor(pages: Pages) {
    this.#state = pages.state;
    this.#entries = nameTableOf(pages, ENTRIES_ID);
    this.#spares = nameTableOf(pages, SPARES_ID);
  }

  load(): void {
    this.#entries.tree.router.load();
  }

  entries(prefix?: string): CatalogEntry[] {
    return this.#entries.rows(prefix).map(([name, row]) => decodeEntry(name, row));
  }

  find(name: string): CatalogEntry | undefined {
    const row = this.#entries.get(name);
    return row && decodeEntry(name, row);
  }

  /** A copy of a file passes the `id` that the index had there. */
  create(name: string, schema: string, id = FIRST_INDEX_ID + this.#usedIds): CatalogEntry {
    if (id > MAX_INDEX_ID)
      throw new AulidError('LIMIT_EXCEEDED', 'This file has used up the ids for indexes.');
    const entry = { name, schema, state: emptyState(id) };
    this.#entries.set(name, encodeEntry(entry));
    this.#spares.set(name, encodeEntry(entry));
    this.#state.setUint32(USED_IDS_OFFSET, Math.max(this.#usedIds, id + 1 - FIRST_INDEX_ID), true);
    return entry;
  }

  save(entry: CatalogEntry): void {
    this.#entries.set(entry.name, encodeEntry(entry));
  }

  remove(name: string): void {
    this.#entries.delete(name);
    this.#spares.delete(name);
  }

  rename({ name: oldName, schema, state }: CatalogEntry, name: string): CatalogEntry {
    const entry = { ...this.create(name, schema, idIn(state)), state: state.slice() };
    this.save(entry);
    this.remove(oldName);
    return entry;
  }

  check(ledger: PageLedger): void {
    const [entries, spares] = [this.#entries, this.#spares].map((table) => {
      checkTree(table.tree, table.codecs, ledger);
      return table.rows().map(([name, row]) => decodeEntry(name, row));
    });
    const identityOf = ({ name, schema, state }: CatalogEntry): string =>
      JSON.stringify([name, schema, idIn(state)]);
    if (entries.map(identityOf).join() !== spares.map(identityOf).join()) {
      throw damaged('the two tables of its catalog name different indexes');
    }
    const ids = new Set<number>();
    for (const { name, state } of entries) {
      const id = idIn(state);
      if (ids.has(id) || id < FIRST_INDEX_ID || id >= FIRST_INDEX_ID + this.#usedIds) {
        throw damaged(`the index ${describe(name)} has an id that is repeated or was never given out`);
      }
      ids.add(id);
    }
  }

  get #usedIds(): number {
    return this.#state.getUint32(USED_IDS_OFFSET, true);
  }
}

/** The table with this id, on its part of the store's state. */
export function nameTableOf(pages: Pages, id: number): NameTable {
  const { state } = pages;
  const part = (offset: number, length: number): DataView =>
    new DataView(state.buffer, state.byteOffset + offset + (id - ENTRIES_ID) * length, length);
  const chain = part(CHAINS_OFFSET, CHAIN_STATE_BYTES);
  return new NameTable(pages, { chain, router: part(ROUTERS_OFFSET, TABLE_ROUTER_BYTES) }, id);
}

function encodeEntry({ schema, state }: CatalogEntry): Uint8Array {
  const row = allocateBytes(INDEX_STATE_BYTES + schema.length);
  row.set(state);
  writeLatin1(schema, row, INDEX_STATE_BYTES);
  return row;
}

export function decodeEntry(name: string, row: Uint8Array): CatalogEntry {
  if (row.length <= INDEX_STATE_BYTES)
    throw damaged(`its catalog has no schema for the index ${describe(name)}`);
  const state = new Uint8Array(row.subarray(0, INDEX_STATE_BYTES));
  return { name, schema: decodeLatin1(row, INDEX_STATE_BYTES, row.length), state };
}
