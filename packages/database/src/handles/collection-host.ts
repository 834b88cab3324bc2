import type { AnyIndex, Host, Part, PartSchema } from '@aulid/collections';
import type { IndexOptions } from '@aulid/core';
import { AulidError, describe, type Pages } from '@aulid/pager';
import type { CatalogEntry } from '../catalog/catalog.ts';
import { schemaOf, type Schema } from '../schema/schema.ts';
import type { OpenIndexes } from './open-indexes.ts';
import { type OpenFile, type StoredIndex } from './stored-index.ts';

const NOTHING = (): void => {};

/** What a database does for any index, whether it is a part or not. */
export interface IndexKeeper {
  readonly indexes: OpenIndexes;
  handleOf(index: StoredIndex): AnyIndex;
  create(name: string, schema: Schema): StoredIndex;
  remove(index: StoredIndex): void;
}

/** The name by which users know an index: its own, or that of its collection. It is empty for a part of the file itself. */
export function ownerOf({ name, schema }: Pick<CatalogEntry, 'name' | 'schema'>): string {
  return name.slice(0, name.length - (suffixIn(schema)?.length ?? 0));
}

export function isCollection({ schema }: CatalogEntry): boolean {
  return suffixIn(schema) === '';
}

/** It parses no more than it must: this runs after each commit of another handle, and on schemas of later releases. */
function suffixIn(schema: string): string | undefined {
  const suffix = /"part":\{"suffix":("(?:[^"\\]|\\.)*")/.exec(schema)?.[1];
  return suffix && (JSON.parse(suffix) as string);
}

/** Gives collections their parts, which are indexes of the file. */
export class CollectionHost implements Host {
  readonly fileName: string;
  readonly isReadOnly: boolean;
  readonly #file: OpenFile;
  readonly #keeper: IndexKeeper;
  #version = 0;
  #pages: Pages | undefined;
  #epoch = 0;

  constructor(file: OpenFile, keeper: IndexKeeper) {
    this.fileName = file.name;
    this.isReadOnly = file.store.isReadOnly;
    this.#file = file;
    this.#keeper = keeper;
  }

  get version(): number {
    const { pages } = this.#file.store;
    if (pages.epoch === this.#epoch && pages === this.#pages) return this.#version;
    this.#pages = pages;
    this.#epoch = pages.epoch;
    return ++this.#version;
  }

  /** Must follow every change to the names in the catalog. */
  noteChange(): void {
    this.#version++;
  }

  /** The index of that name, or all the parts of the collection. Runs within a read or a write. */
  indexesOf(owner: string): StoredIndex[] {
    const { catalog } = this.#file;
    const first = catalog.find(owner);
    const entries = first === undefined ? [] : [first];
    if (first === undefined ? owner === '' : isCollection(first))
      entries.push(...catalog.entries(`${owner}/`));
    return entries.filter((entry) => ownerOf(entry) === owner).map((entry) => this.#keeper.indexes.of(entry));
  }

  partsOf(owner: string): Part[] {
    return this.#file.store.read(() => this.indexesOf(owner)).map((index) => this.#partOf(owner, index));
  }

  createPart(owner: string, part: PartSchema, options: IndexOptions, names?: string[]): AnyIndex {
    const index = this.#keeper.create(owner + part.suffix, {
      ...schemaOf(options),
      part,
      ...(names && { names }),
    });
    return this.#keeper.handleOf(index);
  }

  dropPart(owner: string, suffix: string): void {
    const parts = this.#file.store.read(() => this.indexesOf(owner));
    for (const index of parts) if (index.schema.part?.suffix === suffix) this.#keeper.remove(index);
  }

  transaction<T>(action: () => T): T {
    this.#assertWritable();
    return this.#file.transaction(action);
  }

  inTransaction<T>(action: () => T): T {
    return this.#file.store.openTransaction?.isRunning ? action() : this.transaction(action);
  }

  indivisibly(writes: () => void): void {
    const { store } = this.#file;
    store.write(() => {
      // A put that is only queued has changed no page yet.
      store.pages.noteChange();
      writes();
    });
  }

  /** A handle seldom moves to another commit during a read, so only a second attempt holds it to one. */
  consistently<T>(reads: () => T): T {
    const { store } = this.#file;
    // A shared handle moves on at its first read in each turn of the event loop.
    if (store.isShared) store.read(NOTHING);
    else store.assertUsable();
    const { version } = this;
    try {
      const result = reads();
      if (this.version === version) return result;
    } catch (error) {
      if (this.version === version) throw error;
    }
    return store.readTransaction === undefined ? store.transaction(reads) : store.readTransaction(reads);
  }

  #assertWritable(): void {
    if (this.isReadOnly) this.#file.store.write(NOTHING);
  }

  #partOf(owner: string, index: StoredIndex): Part {
    const { part } = index.schema;
    if (part !== undefined) return { ...part, index: this.#keeper.handleOf(index) };
    throw new AulidError(
      'INVALID_OPTION',
      `${describe(owner)} is a plain index of ${this.fileName}, not a collection. Open it with index().`,
    );
  }
}
