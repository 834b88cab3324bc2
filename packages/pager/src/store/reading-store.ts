import type { DataFile } from '../format/data-file.ts';
import type { DataHeader } from '../format/file-header.ts';
import { withPageFile } from '../io/page-file.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import type { Logger } from '../support/logger.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import { ReaderLease, type Lease } from '../lease/reader-lease.ts';
import { MovingView } from '../log/moving-view.ts';
import { checkPages, closedError, notWithinTransaction, runSynchronously } from './store-support.ts';
import type { Follower, Store } from './store.ts';
import type { PageSource } from '../transaction/page-source.ts';
import { Workspace } from '../transaction/workspace.ts';

/** How often an operation is begun again before a writer is taken to be too quick for it. */
const MAX_ATTEMPTS = 20;

/** A read-only store. It takes no lock, and writes nothing but its lease. */
export class ReadingStore implements Store {
  pages: Workspace;
  follower: Follower | undefined;
  readonly logger: Logger | undefined;
  refreshes = 0;
  readonly isReadOnly = true;
  readonly #moving: MovingView;
  /** The header that `pages` was made for. */
  #header: DataHeader;
  readonly #poolPagesFor: (header: DataHeader) => number;
  readonly #lease: ReaderLease;
  readonly #refresh = (): void => this.refresh();
  /** The lease of the transaction or the long operation that is under way. */
  #current: Lease | undefined;
  #refreshesBefore = 0;
  #inTransaction = false;
  #closed = false;

  constructor(data: DataFile, poolPagesFor: (header: DataHeader) => number, logger: Logger | undefined) {
    this.#moving = new MovingView(data, {
      checkReplacement: (header) => this.#checkReplacement(header),
      onMove: (changed) => this.#onMove(changed),
    });
    this.#lease = new ReaderLease(this.#moving);
    this.#header = data.header;
    this.#poolPagesFor = poolPagesFor;
    this.logger = logger;
    this.pages = this.#newPages();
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
    return this.#takeLease('scan');
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    return this.transaction(action);
  }

  write(): never {
    this.assertUsable();
    throw new AulidError('READ_ONLY', `${this.#moving.view.data.backend.name} was opened with readOnly.`);
  }

  rewrite(): never {
    this.write();
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.#readLong(() => {
      const { data } = this.#moving.view;
      checkPages(this.pages, claimPages).assertComplete();
      data.checkCopies(() => withPageFile(data.backend, 'log', () => true) ?? false);
    });
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.#readLong(() => void checkPages(this.pages, claimPages));
  }

  assertUsable(): void {
    if (this.#closed) throw closedError(this.#moving.view.data.backend.name);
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
    this.#lease.widen();
    this.#refreshesBefore = this.refreshes;
    this.#moving.refresh();
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.pages.close();
    this.#lease.drop();
    this.#moving.close();
  }

  #checkReplacement(header: DataHeader): void {
    if (shapeOf(header) === shapeOf(this.#header)) return;
    if (this.follower !== undefined) return this.follower.check(header.schema, header.version);
    throw new AulidError(
      'FILE_REPLACED',
      `${this.#moving.view.data.backend.name} was replaced by a file of another kind: ${shapeOf(header)}, ` +
        `where it was ${shapeOf(this.#header)}. Open it again.`,
    );
  }

  /** Reading a page renews the lease, as one operation can take minutes. */
  #newPages(): Workspace {
    const moving = this.#moving;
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

  #readLong(action: () => void): void {
    this.#leased(() => this.read(action));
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

  #onMove(changed: Iterable<number> | undefined): void {
    const { record, data } = this.#moving.view;
    this.pages.moveTo(record, changed);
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
