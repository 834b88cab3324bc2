import { BufferPool } from '../pool/buffer-pool.ts';
import { STATE_BYTES, type Superblock } from '../format/commit-record.ts';
import { AulidError, corruptPage } from '../support/errors.ts';
import { FreeMap } from '../space/free-map.ts';
import type { PageSource } from './page-source.ts';
import { logFault, type Logger } from '../support/logger.ts';
import {
  FIRST_FREE_PAGE,
  FIRST_STRUCTURE_KIND,
  FREE_MAP_KIND,
  MAX_PAGE_COUNT,
  type Frame,
  type Page,
} from '../format/page.ts';
import type { FileIdentity } from '../format/file-header.ts';
import type { FileVersion } from '../format/versions.ts';
import type { Pages } from './pages.ts';
import { Savepoint } from './savepoint.ts';

/** What takes a workspace's changes. */
export interface PageSink {
  /** Whether `readCommitted` works for a page that the open transaction has spilled. */
  readonly keepsCommitted: boolean;
  readCommitted(number: number, into: Frame): void;
  spill(frames: readonly Frame[]): void;
}

/** The open transaction's view of the pages: the last commit, and the changes made since. */
export class Workspace implements Pages {
  readonly pageSize: number;
  readonly version: FileVersion;
  readonly state = new DataView(new ArrayBuffer(STATE_BYTES));
  readonly pool: BufferPool;
  readonly freeMap: FreeMap;
  pageCount = 0;
  epoch = 0;
  clock = 0;
  /** Counts the calls that change pages, which shows whether an operation has changed any. */
  edits = 0;
  /** Set for the length of a write or a transaction: pages can change at no other time. */
  sink: PageSink | undefined;
  savepoint: Savepoint | undefined;
  readonly #stateBytes = new Uint8Array(this.state.buffer);
  readonly #source: PageSource;
  readonly #logger: Logger | undefined;
  #validators: ((page: Page) => boolean)[] = [];
  readonly #retainedKinds = new Set<number>();
  #spilled = false;

  constructor(
    source: PageSource,
    { pageSize, version }: FileIdentity,
    poolPages: number,
    logger: Logger | undefined,
  ) {
    this.#source = source;
    this.#logger = logger;
    this.pageSize = pageSize;
    this.version = version;
    this.pool = new BufferPool(pageSize, poolPages);
    this.freeMap = new FreeMap(this, pageSize);
    this.adopt(source.committed);
  }

  get freeCount(): number {
    return this.freeMap.freeCount;
  }

  read(number: number, kind: number): Frame {
    const frame = this.#fetch(number);
    if (frame.kind !== kind) throw corruptPage(number, `is of kind ${frame.kind}, where ${kind} is expected`);
    return frame;
  }

  prefetch(number: number, bytes: number): void {
    this.pool.prefetch(number, bytes);
  }

  edit(number: number, kind: number): Frame {
    const frame = this.read(number, kind);
    this.#beginEdit();
    if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, frame);
    this.pool.markDirty(frame);
    return frame;
  }

  patch(number: number, kind: number): Frame {
    return this.edit(number, kind);
  }

  regain(page: Page, number: number): boolean {
    return this.pool.regain(page as Frame, number);
  }

  allocate(count = 1): number {
    if (!Number.isInteger(count) || count < 1)
      throw new AulidError('MISUSE', `Cannot allocate ${count} pages.`);
    this.#beginEdit();
    const reused = this.freeMap.take(count);
    if (reused !== 0) {
      for (let number = reused; number < reused + count; number++) {
        // Freeing a page takes it out of the pool. Creating this one would change it under its holder.
        if (this.pool.peek(number) !== undefined) throw corruptPage(number, 'is both in use and free');
        if (this.savepoint?.needs(number)) this.savepoint.keep(number, 'free');
      }
      return reused;
    }
    if (this.pageCount + count > MAX_PAGE_COUNT) {
      throw new AulidError('LIMIT_EXCEEDED', `A file holds at most ${MAX_PAGE_COUNT} pages.`);
    }
    this.pageCount += count;
    return this.pageCount - count;
  }

  create(number: number, kind: number): Frame {
    if (kind !== FREE_MAP_KIND && (kind < FIRST_STRUCTURE_KIND || kind !== (kind & 0xff))) {
      throw new AulidError('MISUSE', `A page's kind runs from ${FIRST_STRUCTURE_KIND} to 255, not ${kind}.`);
    }
    this.#assertInFile(number);
    this.#beginEdit();
    if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, this.#fetch(number));
    return this.#replace(number, (frame) => frame.reset(number, kind));
  }

  free(first: number, count = 1): void {
    this.#beginEdit();
    for (let number = first; number < first + count; number++) {
      this.#assertInFile(number);
      if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, this.#fetch(number));
      this.#forget(number);
      this.freeMap.give(number);
    }
  }

  release(): void {
    if (!this.pool.isOverfull) return;
    const { spareCount } = this.pool;
    const unwritten = this.pool.trim();
    if (unwritten !== undefined) this.#write(unwritten);
    this.pool.poisonSince(spareCount);
  }

  spill(): void {
    const frames = this.pool.dirty.slice();
    if (frames.length > 0) this.#write(frames);
    const { spareCount } = this.pool;
    for (const frame of frames) this.pool.drop(frame);
    this.pool.poisonSince(spareCount);
    this.release();
  }

  validate(kind: number, isValid: (page: Page) => boolean): void {
    this.#validators[kind] = isValid;
  }

  retain(kind: number): void {
    this.#retainedKinds.add(kind);
  }

  validateLike(other: Workspace): void {
    this.#validators = other.#validators.slice();
  }

  /** A copy of what is not in the pages. */
  superblock(): Superblock {
    return { pageCount: this.pageCount, freeMap: this.freeMap.head, state: this.#stateBytes.slice() };
  }

  /** Whether anything differs from the last commit. */
  get isChanged(): boolean {
    const { pageCount, state } = this.#source.committed;
    return (
      this.pool.dirty.length > 0 ||
      this.#spilled ||
      this.pageCount !== pageCount ||
      Buffer.compare(this.#stateBytes, state) !== 0
    );
  }

  /** Hands the changed pages, in file order, to `commit`, and counts them as committed if it returns. */
  commitWith(commit: (frames: readonly Frame[], superblock: Superblock) => void): void {
    const frames = this.pool.dirty.slice();
    commit(inFileOrder(frames), this.superblock());
    for (const frame of frames) this.pool.markClean(frame);
    this.#spilled = false;
  }

  /** Goes back to the last commit. Does no I/O. */
  discardChanges(): void {
    const { committed } = this.#source;
    for (const frame of this.pool.dirty.slice()) this.pool.drop(frame);
    if (this.#spilled) this.pool.dropWhere((frame) => frame.commit > committed.commit);
    this.#spilled = false;
    this.savepoint = undefined;
    this.adopt(committed);
  }

  /** Takes on another superblock. The caller sees to the pages in the pool. */
  adopt(superblock: Superblock): void {
    this.pageCount = superblock.pageCount;
    this.freeMap.reset(superblock.freeMap);
    this.#stateBytes.set(superblock.state);
    this.epoch = ++this.clock;
  }

  /** Starts keeping what `rollBackTo` needs, for up to `maxImages` pages. */
  beginSavepoint(maxImages: number): Savepoint {
    return (this.savepoint = new Savepoint(this.superblock(), this.savepoint, maxImages));
  }

  /** Keeps the changes since the innermost savepoint, and ends it. */
  endSavepoint(savepoint: Savepoint): void {
    savepoint.mergeIntoParent();
    this.savepoint = savepoint.parent;
  }

  /** Undoes the changes since the innermost savepoint, which must be complete, and ends it. */
  rollBackTo(savepoint: Savepoint): void {
    for (let number = savepoint.superblock.pageCount; number < this.pageCount; number++) this.#forget(number);
    this.savepoint = savepoint.parent;
    this.adopt(savepoint.superblock);
    for (const [number, image] of savepoint.images) {
      if (image === 'free') {
        this.#forget(number);
        continue;
      }
      this.#replace(number, (frame) => {
        if (image === 'committed') {
          this.#requireSink().readCommitted(number, frame);
        } else {
          frame.reset(number, image.kind);
          frame.bytes.set(image.bytes);
        }
      });
      this.release();
    }
  }

  #fetch(number: number): Frame {
    const frame = this.pool.peek(number);
    if (frame === undefined) return this.#load(number);
    this.pool.use(frame);
    return frame;
  }

  #load(number: number): Frame {
    this.#assertInFile(number);
    return this.#admit((frame) => {
      this.#source.read(number, frame);
      if (this.#validators[frame.kind]?.(frame) === false) throw corruptPage(number, 'is malformed');
    });
  }

  /** Gives a page new contents without reading its old ones. */
  #replace(number: number, fill: (frame: Frame) => void): Frame {
    this.#forget(number);
    const frame = this.#admit(fill);
    this.pool.markDirty(frame);
    return frame;
  }

  #admit(fill: (frame: Frame) => void): Frame {
    const frame = this.pool.take();
    try {
      fill(frame);
    } catch (error) {
      frame.vacate();
      this.pool.recycle(frame);
      logFault(this.#logger, error);
      throw error;
    }
    this.pool.admit(frame);
    return frame;
  }

  #forget(number: number): void {
    const frame = this.pool.peek(number);
    if (frame !== undefined) this.pool.drop(frame);
  }

  #write(frames: Frame[]): void {
    this.#spilled = true;
    this.#requireSink().spill(inFileOrder(frames));
  }

  #keepImage(savepoint: Savepoint, frame: Frame): void {
    const isCommitted =
      this.#requireSink().keepsCommitted &&
      frame.dirtyIndex < 0 &&
      frame.commit <= this.#source.committed.commit;
    savepoint.keep(
      frame.number,
      isCommitted ? 'committed' : { kind: frame.kind, bytes: frame.bytes.slice() },
    );
  }

  #beginEdit(): void {
    this.#requireSink();
    this.edits++;
    this.clock++;
  }

  #requireSink(): PageSink {
    if (this.sink !== undefined) return this.sink;
    throw new AulidError('MISUSE', 'Pages can change only within a write or a transaction.');
  }

  #assertInFile(number: number): void {
    if (!(number >= FIRST_FREE_PAGE && number < this.pageCount)) {
      throw corruptPage(number, 'is referred to, but lies outside the file');
    }
  }
}

function inFileOrder(frames: Frame[]): Frame[] {
  return frames.length > 1 ? frames.sort((left, right) => left.number - right.number) : frames;
}
