import {
  checkCollection,
  migrate,
  migrationCount,
  openCollection,
  purgeAll,
  type Definition,
} from '@aulid/collections';
import {
  checkTree,
  Codecs,
  FILL_RULES,
  MovedScans,
  type BackupOptions,
  type ChangesOptions,
  type Database,
  type DatabaseIndex,
  type DatabaseIndexOptions,
  type FillOptions,
  type Snapshot,
  type AnyKeyType,
  type AnyValueType,
} from '@aulid/core';
import {
  AulidError,
  BOOLEAN,
  checkOptions,
  describe,
  cleaningUpOnError,
  runAll,
  runSynchronously,
  withMethods,
  type Backend,
  type Follower,
  type Store,
} from '@aulid/pager';
import { catalogOf } from '../catalog/catalog-of.ts';
import { DATABASE_SCHEMA } from '../catalog/named-indexes.ts';
import { assertAgrees, parseSchema, SCHEMA_RULES, schemaOf, suitsVersion1 } from '../schema/schema.ts';
import { ChangeFeed } from './change-feed.ts';
import { CollectionHost, isCollection, ownerOf } from './collection-host.ts';
import { copyIndexes } from './copy.ts';
import { MANY_INDEXES, OpenIndexes } from './open-indexes.ts';
import { assertNotLoading, typesOf, type OpenFile, type StoredIndex } from './stored-index.ts';

/** The most names that an error message lists. */
const LISTED_NAMES = 10;
const INDEX_RULES = { ...SCHEMA_RULES, create: BOOLEAN };
const CHANGES_RULES = { signal: withMethods('an AbortSignal', 'addEventListener', 'removeEventListener') };

/** Makes the copy for `backup`. It is passed in, since it opens databases itself and a reader's bundle leaves it out. */
export type BackUp = (store: Store, target: string | URL | Backend, options: BackupOptions) => Promise<void>;

/** An open file of either version. */
export class OpenDatabase implements Database {
  readonly file: OpenFile;
  readonly collectionHost: CollectionHost;
  readonly indexes: OpenIndexes;
  /** The snapshots and the feeds of changes, which close with it. */
  readonly #dependents = new Set<{ close(): void }>();
  /** For a snapshot: the dependents that it is one of. */
  #heldIn: Set<object> | undefined;
  readonly #backend: Backend;
  readonly #backUp: BackUp;
  /** A program that uses none reads no blocks for them. */
  #usesCollections = false;

  constructor(store: Store, backend: Backend, backUp: BackUp) {
    const { name, observer } = backend;
    const catalog = catalogOf(store.pages, store.schema, name);
    this.#backend = backend;
    this.#backUp = backUp;
    const lastUsed = store.isShared ? new Map<number, StoredIndex>() : undefined;
    this.file = { name, observer, store, catalog, lastUsed, database: this, movedScans: new MovedScans() };
    this.indexes = new OpenIndexes(this.file);
    this.collectionHost = new CollectionHost(this.file, this.indexes);
    if (store.isReadOnly) store.follower = this.#follower();
    store.read(() => this.file.catalog.load());
    observer?.onOpen?.(this);
  }

  get fileVersion(): 1 | 2 {
    return this.file.store.pages.version.number;
  }

  index<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
    name: string,
    options: DatabaseIndexOptions<K, V> = {},
  ): DatabaseIndex<K, V> {
    checkOptions('index', options, INDEX_RULES);
    return this.indexes.handleOf(this.storedIndex(name, options)) as unknown as DatabaseIndex<K, V>;
  }

  /** Like `index`, for options that have been checked. */
  storedIndex(name: string, options: DatabaseIndexOptions): StoredIndex {
    const index = this.indexes.find(name) ?? this.#create(name, options);
    if (index.schema.part !== undefined) {
      throw new AulidError(
        'INVALID_OPTION',
        `${describe(name)} is a collection of ${this.file.name} or a part of one, not a plain index. Use collection().`,
      );
    }
    assertAgrees(options, index.schema, `the index ${describe(name)} of ${this.file.name}`);
    return index;
  }

  collection(name: string, definition?: unknown): never {
    this.indexes.checkName(name, 'a collection');
    this.indexes.forgetGone(1);
    this.#usesCollections = true;
    return openCollection(this.collectionHost, name, definition as Definition | undefined) as never;
  }

  names(): string[] {
    const entries = this.file.store.read(() => this.file.catalog.entries());
    return entries.filter((entry) => ownerOf(entry) === entry.name).map(({ name }) => name);
  }

  collections(): string[] {
    const entries = this.file.store.read(() => this.file.catalog.entries());
    return entries.filter(isCollection).map(({ name }) => name);
  }

  drop(name: string): boolean {
    assertNotLoading(this.file);
    this.indexes.checkName(name);
    this.indexes.forgetGone(1);
    return this.transaction(() => {
      const indexes = this.collectionHost.indexesOf(name);
      this.file.store.write(() => indexes.forEach((index) => this.indexes.drop(index)));
      return indexes.length > 0;
    });
  }

  rename(from: string, to: string): void {
    for (const name of [from, to]) this.indexes.checkName(name);
    this.collectionHost.transaction(() => {
      const indexes = this.collectionHost.indexesOf(from);
      if (indexes.length === 0) throw this.#missingIndex(from);
      if (from === to) return;
      for (const index of indexes) this.indexes.rename(index, to + (index.schema.part?.suffix ?? ''));
    });
  }

  migrate(steps: readonly ((database: Database) => unknown)[]): void {
    migrate(this.collectionHost, this, steps);
  }

  get pageSize(): number {
    return this.file.store.pages.pageSize;
  }

  get migrationCount(): number {
    return migrationCount(this.collectionHost);
  }

  transaction<T>(action: () => T): T {
    return this.file.store.transaction(this.#prepare(action));
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    const commit = this.file.store.transactionAsync(this.#prepare(action));
    this.file.observer?.onCommitPending?.(commit);
    return commit;
  }

  checkpoint(): void {
    this.file.store.checkpoint();
  }

  sync(): void {
    this.file.store.sync();
  }

  resume(): void {
    this.file.store.resume();
  }

  refresh(): void {
    this.file.store.refresh();
  }

  snapshot(): Snapshot {
    const database = this.openSnapshot();
    const close = (): void => database.close();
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

  /** A read-only database that stays at the last commit. */
  openSnapshot(): OpenDatabase {
    const store = this.file.store.snapshot();
    const database = cleaningUpOnError(
      () => new OpenDatabase(store, this.#backend, this.#backUp),
      () => store.close(),
    );
    database.#heldIn = this.#dependents.add(database);
    return database;
  }

  changes(options: ChangesOptions = {}): AsyncIterableIterator<Set<string>> {
    checkOptions('changes', options, CHANGES_RULES);
    const { store } = this.file;
    store.assertUsable();
    store.keepLog?.();
    const feed = new ChangeFeed(this.#backend, store, options.signal, () => this.#dependents.delete(feed));
    this.#dependents.add(feed);
    return feed;
  }

  check(): void {
    const { store } = this.file;
    assertNotLoading(this.file);
    store.openTransaction?.makeQueuedPuts();
    const collections = new Set<string>();
    store.check((ledger) => {
      const { catalog } = this.file;
      catalog.check(ledger);
      collections.clear();
      for (const entry of catalog.entries()) {
        const { tree, format, schema } = this.indexes.of(entry);
        if (schema.part !== undefined && ownerOf(entry) !== '') collections.add(ownerOf(entry));
        checkTree(tree, new Codecs(format, tree.chain.layout), ledger);
      }
    });
    for (const name of collections) checkCollection(this.collectionHost, name);
  }

  compact(options: FillOptions = {}): void {
    checkOptions('compact', options, FILL_RULES);
    const { store, name } = this.file;
    assertNotLoading(this.file);
    if (this.#usesCollections) for (const each of this.collections()) purgeAll(this.collectionHost, each);
    store.rewrite((previous) => {
      const steps = copyIndexes(previous, catalogOf(previous, store.schema, name), this, options.fill ?? 1);
      while (!steps.next().done);
    });
  }

  backup(target: string | URL | Backend, options: BackupOptions = {}): Promise<void> {
    return this.#backUp(this.file.store, target, options);
  }

  close(): void {
    assertNotLoading(this.file);
    const { store } = this.file;
    this.#heldIn?.delete(this);
    // Within a transaction, the store refuses.
    const dependents = store.openTransaction?.isRunning ? [] : [...this.#dependents];
    runAll(...[...dependents, store].map((each) => () => each.close()));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Readies the file for a transaction, and returns the callback to run in it. */
  #prepare<T>(action: () => T): () => T {
    const { store, movedScans } = this.file;
    assertNotLoading(this.file);
    if (!store.isReadOnly) this.indexes.forgetGone(MANY_INDEXES);
    // Records where scans stand among equal keys, so that a rollback can adjust them. A nested transaction does this
    // only within its callback, after the changed indexes have been saved.
    if (!store.openTransaction?.isRunning) movedScans.settle();
    return () => {
      try {
        movedScans.settle();
        return runSynchronously(action);
      } finally {
        movedScans.settle();
      }
    };
  }

  /** Lets a reader go on with any file that takes its name. Each index checks its types when it is next used. */
  #follower(): Follower {
    const { file } = this;
    return {
      check(text, version) {
        const [schema, previous] = [text, file.store.schema].map(parseSchema);
        const isIndex = version.hasCatalog ? text === DATABASE_SCHEMA : schema && suitsVersion1(schema);
        if (isIndex && (!schema || !previous || typesOf(schema) === typesOf(previous))) return;
        const contents = schema && previous ? `${typesOf(schema)}, not ${typesOf(previous)}` : 'no index';
        throw new AulidError('FILE_REPLACED', `${file.name} was replaced by a file that holds ${contents}.`);
      },
      onNewPages: () => (file.catalog = catalogOf(file.store.pages, file.store.schema, file.name)),
    };
  }

  #create(name: string, options: DatabaseIndexOptions): StoredIndex {
    const { store } = this.file;
    const schema = schemaOf(options);
    if (store.isReadOnly || options.create === false) throw this.#missingIndex(name);
    if (!store.isShared) return this.indexes.create(name, schema);
    // Another shared handle may create it before this one has its turn.
    return store.write(() => this.indexes.find(name) ?? this.indexes.create(name, schema));
  }

  #missingIndex(name: string): AulidError {
    const names = this.names();
    const listed =
      names.slice(0, LISTED_NAMES).map(describe).join(', ') +
      (names.length > LISTED_NAMES ? ' and more' : '');
    return new AulidError(
      'NOT_FOUND',
      `${this.file.name} has no index ${describe(name)}. It has ${listed || 'none'}.`,
    );
  }
}
