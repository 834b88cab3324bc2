import type { DataFile } from '../format/data-file.ts';
import type { DataHeader } from '../format/file-header.ts';
import { cleaningUpOnError, runAll, withPageFile } from '../io/page-file.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import type { Logger } from '../support/logger.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import { Pin } from '../lease/pin.ts';
import { ReaderLease, type Lease } from '../lease/reader-lease.ts';
import { MovingView, type ViewListener, type ViewStart } from '../log/moving-view.ts';
import { openForReader } from '../log/replacement.ts';
import type { View } from '../log/view.ts';
import { checkPages, closedError, notWithinTransaction, runSynchronously } from './store-support.ts';
import type { Follower, Store } from './store.ts';
import type { PageSource } from '../transaction/page-source.ts';
import type { Pages } from '../transaction/pages.ts';
import { Workspace } from '../transaction/workspace.ts';

/** How often an operation is begun again before a writer is taken to be too quick for it. */
const MAX_ATTEMPTS = 20;
/** A snapshot has a pool of its own, and there can be many. */
const SNAPSHOT_POOL_BYTES = 4 * 1024 * 1024;

/** A read-only store. It takes no lock, and writes nothing but its lease. */
export class ReadingStore implements Store {
  pages: Workspace;
  follower: Follower | undefined;
  readonly logger: Logger | undefined;
  refreshes = 0;
  readonly isReadOnly = true;
  readonly moving: MovingView;
  /** For `CommitWatcher`: is told of each move, once the pool has dropped the `changed` pages. */
  onMove: ((changed: Iterable<number> | undefined) => void) | undefined;
  /** The header that `pages` was made for. */
  #header: DataHeader;
  readonly #poolPagesFor: (header: DataHeader) => number;
  readonly #lease: ReaderLease;
  readonly #refresh = (): void => this.refresh();
  /** The lease of the transaction or the long operation that is under way. */
  #current: Lease | undefined;
  /** Present in a snapshot, which is one transaction for all its life. */
  #pin: Pin | undefined;
  #refreshesBefore = 0;
  #inTransaction = false;
  #closed = false;

  constructor(
    data: DataFile,
    poolPagesFor: (header: DataHeader) => number,
    logger: Logger | undefined,
    start: ViewStart = {},
  ) {
    const listener: ViewListener = {
      checkReplacement: (header) => this.#checkReplacement(header),
      onMove: (changed) => this.#followView(changed),
    };
    this.moving = new MovingView(data, listener, start);
    this.#lease = new ReaderLease(this.moving);
    this.#header = data.header;
    this.#poolPagesFor = poolPagesFor;
    this.logger = logger;
    this.pages = this.#newPages();
  }

  /** A store that stays at the commit of `view`, through files of its own. Only a writer on this thread may follow it. */
  static snapshotOf(view: View, { poolPages, pageSize }: Pages, logger: Logger | undefined): ReadingStore {
    const ownPoolPages = (): number => Math.min(poolPages, SNAPSHOT_POOL_BYTES / pageSize);
    const store = openForReader(
      view.data.backend,
      (data) => new ReadingStore(data, ownPoolPages, logger, { from: view }),
    );
    store.#current = store.#pin = new Pin(store.moving, store.#lease);
    store.#inTransaction = true;
    return store;
  }

  get schema(): string {
    return this.#header.schema;
  }

  read<T>(action: () => T): T {
    this.assertUsable();
    try {
      this.#current?.renew();
      return this.pages.operate(action);
    } catch (error) {
      if (!hasCode(error, 'SNAPSHOT_EXPIRED') || this.#inTransaction) throw error;
    } finally {
      this.pages.release();
    }
    // An operation that was overtaken once may be a long one.
    this.refresh();
    return this.#leased(() => this.#retrying(action));
  }

  transaction<T>(action: () => T): T {
    const outer = this.#inTransaction;
    if (!outer) this.refresh();
    return this.#leased(() => {
      this.#inTransaction = true;
      try {
        return runSynchronously(action);
      } finally {
        this.#inTransaction = outer;
        this.pages.release();
      }
    });
  }

  lease(): Lease | undefined {
    return this.#pin === undefined ? this.#takeLease('scan') : undefined;
  }

  /** Of the latest commit, or within a transaction of that one's. */
  snapshot(): Store {
    this.assertUsable();
    const snapshot = ReadingStore.snapshotOf(this.moving.view, this.pages, this.logger);
    const refresh = this.#inTransaction ? undefined : (): void => snapshot.move((moving) => moving.refresh());
    cleaningUpOnError(
      () => (refresh?.(), snapshot.#pin?.show(refresh)),
      () => snapshot.close(),
    );
    return snapshot;
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    return this.transaction(action);
  }

  write(): never {
    this.assertUsable();
    const { name } = this.moving.view.data.backend;
    const cause = this.#pin ? `A snapshot of ${name} cannot be written` : `${name} was opened with readOnly`;
    throw new AulidError('READ_ONLY', `${cause}.`);
  }

  rewrite(): never {
    this.write();
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.#leased(() =>
      this.read(() => {
        const { data } = this.moving.view;
        checkPages(this.pages, claimPages).assertComplete();
        data.checkCopies(() => withPageFile(data.backend, 'log', () => true) ?? false);
      }),
    );
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.#leased(() => this.read(() => checkPages(this.pages, claimPages)));
  }

  assertUsable(): void {
    if (this.#closed) throw closedError(this.moving.view.data.backend.name);
  }

  sync(): void {
    this.assertUsable();
  }

  checkpoint(): void {
    this.assertUsable();
  }

  resume(): void {
    this.assertUsable();
  }

  refresh(): void {
    this.assertUsable();
    if (this.#inTransaction) throw notWithinTransaction('refresh');
    this.move((moving) => moving.refresh());
  }

  /** Runs `steps`, which move the view. `MovingView` then calls `#followView`, which drops the changed pages. */
  move(steps: (moving: MovingView) => void): void {
    this.#lease.widen();
    this.#refreshesBefore = this.refreshes;
    steps(this.moving);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.pages.close();
    runAll(
      () => this.#pin?.release(),
      () => this.#lease.drop(),
      () => this.moving.close(),
    );
  }

  #checkReplacement(header: DataHeader): void {
    if (shapeOf(header) === shapeOf(this.#header)) return;
    if (this.follower !== undefined) return this.follower.check(header.schema, header.version);
    throw new AulidError(
      'FILE_REPLACED',
      `${this.moving.view.data.backend.name} was replaced by a file of another kind: ${shapeOf(header)}, ` +
        `where it was ${shapeOf(this.#header)}. Open it again.`,
    );
  }

  /** Reading a page renews the lease, as one operation can take minutes. */
  #newPages(): Workspace {
    const moving = this.moving;
    const source: PageSource = {
      get view() {
        return moving.view;
      },
      read: (number, into) => {
        this.#current?.renew();
        moving.read(number, into);
      },
    };
    return new Workspace(source, this.#poolPagesFor(this.#header), this.logger);
  }

  #takeLease(kind: 'scan' | 'operation'): Lease | undefined {
    this.assertUsable();
    return this.#lease.take(kind, this.#inTransaction ? undefined : this.#refresh);
  }

  #leased<T>(action: () => T): T {
    if (this.#current !== undefined) return action();
    const lease = (this.#current = this.#takeLease('operation'));
    try {
      return action();
    } finally {
      this.#current = undefined;
      lease?.release();
    }
  }

  #retrying<T>(action: () => T): T {
    for (let attempt = 2; ; attempt++) {
      try {
        return this.pages.operate(action);
      } catch (error) {
        if (!hasCode(error, 'SNAPSHOT_EXPIRED') || attempt === MAX_ATTEMPTS) throw error;
        this.refresh();
      } finally {
        this.pages.release();
      }
    }
  }

  /** The pool drops the changed pages and starts a new epoch, from which each index learns to read its state again. */
  #followView(changed: Iterable<number> | undefined): void {
    const { record, data } = this.moving.view;
    this.pages.moveTo(record, changed);
    this.onMove?.(changed);
    // One refresh can move the view in several steps.
    this.refreshes = this.#refreshesBefore + 1;
    if (data.header === this.#header || shapeOf(data.header) === shapeOf(this.#header)) return;
    this.pages.close();
    this.#header = data.header;
    this.pages = this.#newPages();
    this.follower?.onNewPages();
  }
}

function shapeOf({ version, pageSize, schema }: DataHeader): string {
  return `version ${version.number} with pages of ${pageSize} bytes and the schema ${schema}`;
}
