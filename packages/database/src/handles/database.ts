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
  maxKeyBytes,
  MovedScans,
  type BackupOptions,
  type ChangesOptions,
  type Database,
  type DatabaseIndex,
  type DatabaseIndexOptions,
  type FillOptions,
  type Progress,
  type Snapshot,
  type AnyKeyType,
  type AnyValueType,
} from '@aulid/core';
import {
  AulidError,
  BOOLEAN,
  checkOptions,
  checkValue,
  describe,
  cleaningUpOnError,
  runAll,
  runSynchronously,
  withMethods,
  type Backend,
  type Follower,
  type Pages,
  type Rule,
  type Store,
} from '@aulid/pager';
import { utf8Length } from '@aulid/platform';
import { catalogOf } from '../catalog/catalog-of.ts';
import { DATABASE_SCHEMA } from '../catalog/named-indexes.ts';
import {
  assertAgrees,
  parseSchema,
  SCHEMA_RULES,
  schemaOf,
  schemaText,
  suitsVersion1,
  type Schema,
} from '../schema/schema.ts';
import { ChangeFeed } from './change-feed.ts';
import { CollectionHost, isCollection, ownerOf } from './collection-host.ts';
import { copyIndexes } from './copy.ts';
import { NamedIndex } from './named-index.ts';
import { MANY_INDEXES, OpenIndexes } from './open-indexes.ts';
import { snapshotOver } from './snapshot.ts';
import { assertNotLoading, typesOf, type OpenFile, type StoredIndex } from './stored-index.ts';

const MAX_NAME_BYTES = 255;
/** The most names that an error message lists. */
const LISTED_NAMES = 10;
const INDEX_RULES = { ...SCHEMA_RULES, create: BOOLEAN };
const CHANGES_RULES = { signal: withMethods('an AbortSignal', 'addEventListener', 'removeEventListener') };

/** An open file of either version. */
export class OpenDatabase implements Database {
  readonly file: OpenFile;
  readonly collectionHost: CollectionHost;
  readonly #indexes: OpenIndexes;
  readonly #handles = new WeakMap<StoredIndex, NamedIndex>();
  /** The snapshots and the feeds of changes, which close with it. */
  readonly #dependents = new Set<{ close(): void }>();
  readonly #backend: Backend;
  readonly #backUp: Database['backup'];
  #nameRule: Rule;
  /** A program that uses none reads no blocks for them. */
  #usesCollections = false;

  constructor(store: Store, backend: Backend, backUp: Database['backup']) {
    const { name, observer } = backend;
    const catalog = catalogOf(store.pages, store.schema, name);
    this.#backend = backend;
    this.#backUp = backUp;
    const transaction = <T>(action: () => T): T => this.transaction(action);
    this.file = {
      name,
      observer,
      store,
      catalog,
      movedScans: new MovedScans(),
      lastUsed: store.isShared ? new Map() : undefined,
      transaction,
      loading: undefined,
    };
    this.#indexes = new OpenIndexes(this.file);
    this.collectionHost = new CollectionHost(this.file, {
      indexes: this.#indexes,
      handleOf: (index) => this.#handleOf(index),
      create: (name, schema) => this.addIndex(name, schema),
      remove: (index) => this.#remove(index),
    });
    this.#nameRule = nameRule(store.pages);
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
    return this.#handleOf(this.storedIndex(name, options)) as unknown as DatabaseIndex<K, V>;
  }

  /** Like `index`, for options that have been checked. */
  storedIndex(name: string, options: DatabaseIndexOptions): StoredIndex {
    const index = this.#find(name) ?? this.#create(name, options);
    if (index.schema.part !== undefined) throw this.#notPlain(name);
    assertAgrees(options, index.schema, `the index ${describe(name)} of ${this.file.name}`);
    return index;
  }

  /** Creates an index with any schema, such as that of a part. */
  addIndex(name: string, schema: Schema): StoredIndex {
    this.#assertFree(name);
    this.collectionHost.noteChange();
    return this.#add(name, schema);
  }

  collection(name: string, definition?: unknown): never {
    checkValue('The name of a collection', name, this.#nameRule);
    this.#indexes.forgetGone(1);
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
    checkValue('The name of an index', name, this.#nameRule);
    this.#indexes.forgetGone(1);
    return this.transaction(() => {
      const indexes = this.file.store.read(() => this.collectionHost.indexesOf(name));
      this.file.store.write(() => indexes.forEach((index) => this.#remove(index)));
      return indexes.length > 0;
    });
  }

  rename(from: string, to: string): void {
    const { store } = this.file;
    for (const name of [from, to]) checkValue('The name of an index', name, this.#nameRule);
    this.collectionHost.transaction(() => {
      const indexes = store.read(() => this.collectionHost.indexesOf(from));
      if (indexes.length === 0) throw this.#missingIndex(from);
      for (const index of from === to ? [] : indexes) {
        const name = to + (index.schema.part?.suffix ?? '');
        this.#assertFree(name);
        this.collectionHost.noteChange();
        this.#indexes.doubt(index);
        store.write(() => this.#indexes.ofRenamed(index.rename(name)));
      }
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
    return snapshotOver(...this.openSnapshot());
  }

  /** A read-only database that stays at the last commit. */
  openSnapshot(): [database: OpenDatabase, close: () => void] {
    const store = this.file.store.snapshot();
    const database = cleaningUpOnError(
      () => new OpenDatabase(store, this.#backend, this.#backUp),
      () => store.close(),
    );
    this.#dependents.add(database);
    return [database, () => (this.#dependents.delete(database), database.close())];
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
        const { tree, format, schema } = this.#indexes.of(entry);
        if (schema.part !== undefined && ownerOf(entry) !== '') collections.add(ownerOf(entry));
        checkTree(tree, new Codecs(format, tree.chain.layout), ledger);
      }
    });
    for (const name of collections) checkCollection(this.collectionHost, name);
  }

  compact(options: FillOptions = {}): void {
    checkOptions('compact', options, FILL_RULES);
    const { store, catalog, name } = this.file;
    assertNotLoading(this.file);
    if (this.#usesCollections) for (const each of this.collections()) purgeAll(this.collectionHost, each);
    store.rewrite((previous) => {
      const source = { pages: previous, catalog: catalogOf(previous, store.schema, name) };
      const steps = copyIndexes(
        source,
        { pages: store.pages, catalog, indexes: this.#indexes },
        options.fill ?? 1,
      );
      while (!steps.next().done);
    });
  }

  backup(target: string | URL | Backend, options?: BackupOptions): Promise<void> {
    return this.#backUp(target, options);
  }

  /**
   * Copies this handle's commit into `target`, a new database of version 2 or of this one's version and schema. Each
   * step copies up to `leavesPerStep` leaves and is one commit of the target, which is of no use before the last. If this
   * handle changes or moves to another commit meanwhile, a step throws `SNAPSHOT_EXPIRED`.
   */
  *copyInto(
    target: OpenDatabase,
    leavesPerStep: number,
    tuning?: BackupOptions['tuning'],
  ): Generator<Progress, void> {
    const { store, catalog } = this.file;
    const { pages } = store;
    const into = { pages: target.file.store.pages, catalog: target.file.catalog, indexes: target.#indexes };
    const steps = copyIndexes({ pages, catalog }, into, 1, tuning);
    const startedAt = pages.clock;
    // The store runs an expired read again, but steps that have thrown cannot go on.
    let isMidStep = false;
    const takeStep = (): Progress | undefined => {
      if (pages.clock !== startedAt || isMidStep) {
        throw new AulidError(
          'SNAPSHOT_EXPIRED',
          `The commit of ${this.file.name} that was being copied has been replaced. Copy it again, or give its writer more leaseBytes.`,
        );
      }
      isMidStep = true;
      let progress: Progress | undefined;
      for (let leaves = 0, step; leaves < leavesPerStep && !(step = steps.next()).done; leaves++)
        progress = step.value;
      isMidStep = false;
      return progress;
    };
    for (let progress; (progress = target.file.store.write(() => store.read(takeStep)));) yield progress;
  }

  close(): void {
    assertNotLoading(this.file);
    const { store } = this.file;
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
    if (!store.isReadOnly) this.#indexes.forgetGone(MANY_INDEXES);
    // A nested transaction first saves the changed indexes, and only then are the scans settled.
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
      onNewPages: () => {
        file.catalog = catalogOf(file.store.pages, file.store.schema, file.name);
        this.#nameRule = nameRule(file.store.pages);
      },
    };
  }

  #handleOf(index: StoredIndex): NamedIndex {
    const handle = this.#handles.get(index) ?? new NamedIndex(this, index);
    this.#handles.set(index, handle);
    return handle;
  }

  #find(name: string): StoredIndex | undefined {
    checkValue('The name of an index', name, this.#nameRule);
    this.#indexes.forgetGone(1);
    return this.file.store.read(() => {
      const entry = this.file.catalog.find(name);
      return entry && this.#indexes.of(entry);
    });
  }

  #create(name: string, options: DatabaseIndexOptions): StoredIndex {
    const schema = schemaOf(options);
    if (this.file.store.isReadOnly || options.create === false) throw this.#missingIndex(name);
    // Another shared handle may create it before this one has its turn.
    const { store } = this.file;
    return store.isShared
      ? store.write(() => this.#find(name) ?? this.#add(name, schema))
      : this.#add(name, schema);
  }

  #add(name: string, schema: Schema): StoredIndex {
    return this.file.store.write(() =>
      this.#indexes.ofNew(this.file.catalog.create(name, schemaText(schema))),
    );
  }

  #remove(index: StoredIndex): void {
    this.collectionHost.noteChange();
    this.#indexes.doubt(index);
    this.file.store.write(() => index.drop(() => this.#handleOf(index).clear()));
  }

  #assertFree(name: string): void {
    if (this.#find(name) === undefined) return;
    throw new AulidError('ALREADY_EXISTS', `The name ${describe(name)} is taken in ${this.file.name}.`);
  }

  #notPlain(name: string): AulidError {
    return new AulidError(
      'INVALID_OPTION',
      `${describe(name)} is a collection of ${this.file.name} or a part of one, not a plain index. Use collection().`,
    );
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

function nameRule({ pageSize }: Pages): Rule {
  const maxBytes = Math.min(MAX_NAME_BYTES, maxKeyBytes(pageSize));
  return {
    accepts: (name) =>
      typeof name === 'string' && name !== '' && utf8Length(name) <= maxBytes && !/\p{Surrogate}/u.test(name),
    expected: `a string of 1 to ${maxBytes} bytes in UTF-8`,
  };
}
