import type { Frame, Page } from '../format/page.ts';
import type { FileVersion } from '../format/versions.ts';
import type { AsyncRead } from '../io/async-read.ts';
import { BufferPool } from '../pool/buffer-pool.ts';
import { corruptPage, hasCode } from '../support/errors.ts';
import { logFault, type Logger } from '../support/logger.ts';
import { Audit, isAuditing } from './audit.ts';
import type { PageSource } from './page-source.ts';
import type { ReadAhead } from './read-ahead.ts';

/** The half of `Pages` that reads: it finds a page in the pool, or loads and validates it. */
export abstract class PageCache {
  readonly pageSize: number;
  readonly version: FileVersion;
  readonly pool: BufferPool;
  source: PageSource;
  pageCount = 0;
  clock = 0;
  /** While this is set, pages come from it, and nothing waits for the disk. */
  readAhead: ReadAhead | undefined;
  protected audit: Audit | undefined;
  readonly #logger: Logger | undefined;
  #validators: ((page: Page) => boolean)[] = [];
  #isInOperation = false;
  #hasUnconfirmedPages = false;

  constructor(source: PageSource, poolPages: number, logger: Logger | undefined) {
    const { pageSize, version } = source.view.data.header;
    this.source = source;
    this.pageSize = pageSize;
    this.version = version;
    this.pool = new BufferPool(pageSize, poolPages);
    this.audit = isAuditing() ? new Audit(pageSize) : undefined;
    this.#logger = logger;
  }

  read(number: number, kind: number): Frame {
    const frame = this.pool.find(number) ?? this.#load(number);
    if (frame.kind !== kind) throw wrongKind(frame, kind);
    return frame;
  }

  /** Runs one operation, and then confirms all the pages that it has loaded. Any other load is confirmed at once. */
  operate<T>(action: () => T): T {
    const wasInOperation = this.#isInOperation;
    this.#isInOperation = true;
    try {
      return action();
    } finally {
      this.#isInOperation = wasInOperation;
      if (this.#hasUnconfirmedPages) this.#confirm();
    }
  }

  readTogether(action: () => void): void {
    if (this.#isInOperation) action();
    else this.operate(action);
  }

  get poolPages(): number {
    return this.pool.capacity;
  }

  peek(number: number): Frame | undefined {
    return this.pool.peek(number);
  }

  prefetch(): void {}

  regain(page: Page, number: number): boolean {
    this.audit?.restore(page as Frame, number);
    return page.number === number;
  }

  validate(kind: number, isValid: (page: Page) => boolean): void {
    this.#validators[kind] = isValid;
  }

  validateLike(other: PageCache): void {
    this.#validators = other.#validators.slice();
  }

  retain(kind: number): void {
    if (this.version.retainsRouterPages) this.pool.retain(kind);
  }

  /** Reads a page that is not in the pool. */
  protected abstract fill(number: number, frame: Frame): void;

  /** Like `read`, for a page of any kind. */
  fetch(number: number): Frame {
    return this.pool.find(number) ?? this.#load(number);
  }

  /** Returns a vacant frame, to be given to the pool's `admit` or to `abandon`. */
  protected takeFrame(): Frame {
    const frame = this.pool.take();
    this.audit?.reuse(frame);
    this.#hasUnconfirmedPages = true;
    return frame;
  }

  /** Gives back a frame that `error` kept from being filled. */
  protected abandon(frame: Frame, error: unknown): void {
    this.pool.recycle(frame);
    logFault(this.#logger, error);
  }

  protected assertInFile(number: number): void {
    if (!(number >= this.version.headerPages && number < this.pageCount)) {
      throw corruptPage(number, 'is referred to, but lies outside the file');
    }
  }

  #confirm(): void {
    try {
      this.source.view.data.file.confirmReads();
    } catch (error) {
      // Scans then come back through an operation, which fails in the same way, before they use the pool again.
      this.clock++;
      throw error;
    }
    this.#hasUnconfirmedPages = false;
  }

  /** Returns false if the bytes fail their checks, as they can during a checkpoint. The caller then reads the page again. */
  #fillFrom(arrived: AsyncRead, number: number, frame: Frame): boolean {
    arrived.reads.offered = arrived;
    try {
      this.fill(number, frame);
      return true;
    } catch (error) {
      if (hasCode(error, 'IO')) throw error;
      return false;
    } finally {
      arrived.reads.offered = undefined;
    }
  }

  #load(number: number): Frame {
    this.assertInFile(number);
    const arrived = this.readAhead?.take(number);
    const frame = this.takeFrame();
    try {
      if (arrived === undefined || !this.#fillFrom(arrived, number, frame)) this.fill(number, frame);
      if (!this.#isInOperation) this.#confirm();
      if (this.#validators[frame.kind]?.(frame) === false) throw corruptPage(number, 'is malformed');
    } catch (error) {
      this.abandon(frame, error);
      throw error;
    }
    this.pool.admit(frame);
    return frame;
  }
}

function wrongKind(frame: Frame, expected: number): Error {
  return corruptPage(frame.number, `is of kind ${frame.kind}, where ${expected} is expected`);
}
