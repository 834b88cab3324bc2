import type { AnyIndex, Host, Part, PartSchema } from '@aulid/collections';
import type { IndexOptions } from '@aulid/core';
import { AulidError, describe, type Pages } from '@aulid/pager';
import type { CatalogEntry } from '../catalog/catalog.ts';
import { schemaOf } from '../schema/schema.ts';
import type { OpenIndexes } from './open-indexes.ts';
import { type OpenFile, type StoredIndex } from './stored-index.ts';

const NOTHING = (): void => {};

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
  readonly #indexes: OpenIndexes;
  /** How often the pages have been replaced, as far as `version` has seen. */
  #moveCount = 0;
  #pages: Pages | undefined;
  #epoch = 0;

  constructor(file: OpenFile, indexes: OpenIndexes) {
    this.fileName = file.name;
    this.isReadOnly = file.store.isReadOnly;
    this.#file = file;
    this.#indexes = indexes;
  }

  get version(): number {
    const { pages } = this.#file.store;
    if (pages.epoch !== this.#epoch || pages !== this.#pages) this.#moveCount++;
    this.#pages = pages;
    this.#epoch = pages.epoch;
    return this.#moveCount + this.#indexes.changeCount;
  }

  /** The index of that name, or all the parts of the collection. */
  indexesOf(owner: string): StoredIndex[] {
    return this.#file.store.read(() => {
      const { catalog } = this.#file;
      const first = catalog.find(owner);
      const entries = first === undefined ? [] : [first];
      if (first === undefined ? owner === '' : isCollection(first))
        entries.push(...catalog.entries(`${owner}/`));
      return entries.filter((entry) => ownerOf(entry) === owner).map((entry) => this.#indexes.of(entry));
    });
  }

  partsOf(owner: string): Part[] {
    return this.indexesOf(owner).map((index) => this.#partOf(owner, index));
  }

  createPart(owner: string, part: PartSchema, options: IndexOptions, names?: string[]): AnyIndex {
    const schema = { ...schemaOf(options), part, ...(names && { names }) };
    return this.#indexes.handleOf(this.#indexes.createPart(owner + part.suffix, schema));
  }

  dropPart(owner: string, suffix: string): void {
    for (const index of this.indexesOf(owner))
      if (index.schema.part?.suffix === suffix) this.#indexes.drop(index);
  }

  transaction<T>(action: () => T): T {
    // A read-only store throws.
    if (this.isReadOnly) this.#file.store.write(NOTHING);
    return this.#file.database.transaction(action);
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

  #partOf(owner: string, index: StoredIndex): Part {
    const { part } = index.schema;
    if (part !== undefined) return { ...part, index: this.#indexes.handleOf(index) };
    throw new AulidError(
      'INVALID_OPTION',
      `${describe(owner)} is a plain index of ${this.fileName}, not a collection. Open it with index().`,
    );
  }
}
