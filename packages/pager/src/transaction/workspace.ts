import { allocateBytes, equalBytes } from '@aulid/platform';
import { STATE_BYTES, type Superblock } from '../format/commit-record.ts';
import { FIRST_STRUCTURE_KIND, FREE_MAP_KIND, MAX_PAGE_COUNT, type Frame } from '../format/page.ts';
import { FreeMap } from '../space/free-map.ts';
import { AulidError, corruptPage } from '../support/errors.ts';
import type { Logger } from '../support/logger.ts';
import { PageCache } from './page-cache.ts';
import type { Changes, PageSink, PageSource } from './page-source.ts';
import type { Pages } from './pages.ts';
import { PendingDeltas } from './pending-deltas.ts';
import { Copies, MAX_CHANGED_PAGES, Savepoint, tooManyChanges, type BeforeImage } from './savepoint.ts';

/** While a checkpoint is under way, this many bytes of dirty pages may stay in memory, beyond the pool's bound. */
const MAX_HELD_BYTES = 32 * 1024 * 1024;
const MAX_REPLACED_PAGES = 2 ** 16;

/**
 * The open transaction's view of the pages: the last commit, and the changes made since. A changed page is in one of
 * three states, and never goes back to the first:
 *
 * - Patched: it is the committed page plus its pending deltas. Its frame counts as clean, and eviction writes nothing.
 * - Dirty: its frame alone holds it.
 * - Spilled: the journal has it, sealed with the number of the commit to come.
 */
export class Workspace extends PageCache implements Pages {
  readonly state = new DataView(new ArrayBuffer(STATE_BYTES));
  readonly freeMap: FreeMap;
  epoch = 0;
  /** Counts the calls that change pages, which shows whether an operation has changed any. */
  edits = 0;
  /** `Transaction` sets this while a change runs, and `source` is then a `PageSink`. Pages change at no other time. */
  isWritable = false;
  savepoint: Savepoint | undefined;
  readonly #stateBytes = new Uint8Array(this.state.buffer);
  /** The epoch at which each page was last replaced by that of another commit, and at which any may have been. */
  readonly #replacedAt = new Map<number, number>();
  #allReplacedAt = 0;
  /** Set once it has moved to another handle's commit, which does not tell of the pages that it has freed. */
  #holdsFreedPages = false;
  readonly #pageCopies = new Copies();
  readonly #stateCopies = new Copies();
  readonly #onClose: (() => void)[] = [];
  #deltas: PendingDeltas;
  #spilled = false;

  constructor(source: PageSource, poolPages: number, logger: Logger | undefined) {
    super(source, poolPages, logger);
    this.#deltas = this.#newDeltas();
    this.freeMap = new FreeMap(this, this.pageSize, this.version.headerPages);
    this.#adopt(source.view.record);
  }

  get freeCount(): number {
    return this.freeMap.freeCount;
  }

  edit(number: number, kind: number): Frame {
    const frame = this.#readForChange(number, kind);
    if (frame.dirtyIndex < 0) this.#markDirty(frame);
    return frame;
  }

  patch(number: number, kind: number): Frame {
    const frame = this.#readForChange(number, kind);
    if (frame.dirtyIndex >= 0) return frame;
    if (this.#journal.takesDeltas && !this.#isSpilled(frame) && this.#deltas.open(number)) {
      frame.recorder = this.#deltas;
      this.audit?.beforePatch(frame);
    } else {
      this.#markDirty(frame);
    }
    return frame;
  }

  noteChange(): void {
    if (!this.isWritable)
      throw new AulidError('MISUSE', 'Pages can change only within a write or a transaction.');
    this.edits++;
    this.clock++;
    const loggedPages = this.#spilled ? this.#journal.loggedPages : 0;
    if (loggedPages + this.pool.dirty.length > MAX_CHANGED_PAGES) throw tooManyChanges();
  }

  allocate(count = 1): number {
    if (!Number.isInteger(count) || count < 1)
      throw new AulidError('MISUSE', `Cannot allocate ${count} pages.`);
    this.noteChange();
    const reused = this.freeMap.take(count);
    if (reused !== 0) {
      for (let number = reused; number < reused + count; number++) {
        // Freeing a page takes it out of the pool. Creating this one would change it under its holder.
        if (this.#holdsFreedPages) this.#drop(number);
        else if (this.pool.peek(number) !== undefined) throw corruptPage(number, 'is both in use and free');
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
    this.assertInFile(number);
    this.noteChange();
    if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, this.fetch(number));
    this.#forget(number);
    const frame = this.takeFrame();
    frame.reset(number, kind);
    this.#admitDirty(frame);
    return frame;
  }

  free(first: number, count = 1): void {
    this.noteChange();
    for (let number = first; number < first + count; number++) {
      this.assertInFile(number);
      if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, this.fetch(number));
      this.#forget(number);
      this.freeMap.give(number);
    }
  }

  release(): void {
    if (this.pool.isOverfull) this.#trim();
  }

  spill(): void {
    const frames = this.pool.dirty.slice();
    if (frames.length > 0) this.#write(frames);
    for (const frame of frames) {
      this.pool.drop(frame);
      this.audit?.poison(frame);
    }
    this.release();
  }

  /** Whether anything differs from the last commit. */
  get isChanged(): boolean {
    const { pageCount, state } = this.source.view.record;
    return (
      this.pool.dirty.length > 0 ||
      !this.#deltas.isEmpty ||
      this.#spilled ||
      this.pageCount !== pageCount ||
      !equalBytes(this.#stateBytes, state)
    );
  }

  /** The frame that holds a page as it was committed, if there is one. That counts as no use of it. */
  findCommitted(number: number): Frame | undefined {
    const frame = this.pool.peek(number);
    const isChanged = frame && (frame.dirtyIndex >= 0 || this.#isSpilled(frame) || this.#deltas.has(number));
    return isChanged ? undefined : frame;
  }

  /** What a commit has to write. It is valid until the next change, and `markCommitted` must follow that commit. */
  changes(): Changes {
    if (this.audit !== undefined) {
      for (const number of this.#deltas.pageNumbers())
        this.audit.verify(this.pool.peek(number), this.#deltas);
    }
    this.source.view.data.file.confirmReads();
    const frames = inFileOrder(this.pool.dirty.slice());
    // The commit keeps its state, and pooled memory is far quicker than `slice`.
    const state = allocateBytes(STATE_BYTES);
    state.set(this.#stateBytes);
    return { frames, deltas: this.#deltas.encode(), superblock: this.#superblockWith(state) };
  }

  markCommitted({ frames }: Changes): void {
    for (const frame of frames) this.pool.markClean(frame);
    this.#endTransaction();
  }

  /** Goes back to the last commit. Does no I/O. */
  discardChanges(): void {
    for (const frame of this.pool.dirty.slice()) this.pool.drop(frame);
    for (const number of this.#deltas.pageNumbers()) this.#drop(number);
    if (this.#spilled) this.pool.dropWhere((frame) => this.#isSpilled(frame));
    this.#endTransaction();
    this.savepoint = undefined;
    this.#adopt(this.source.view.record);
  }

  /** Takes on another commit, in which the `changed` pages differ. Without that list, any may. */
  moveTo(superblock: Superblock, changed: Iterable<number> | undefined): void {
    this.#adopt(superblock, changed === undefined || this.#replacedAt.size > MAX_REPLACED_PAGES);
    this.#holdsFreedPages = changed !== undefined;
    if (changed === undefined) return this.pool.dropWhere(() => true);
    for (const number of changed) {
      this.#drop(number);
      this.#replacedAt.set(number, this.epoch);
    }
  }

  isReplacedSince(epoch: number, numbers: Iterable<number>): boolean {
    if (this.#allReplacedAt > epoch) return true;
    for (const number of numbers) if ((this.#replacedAt.get(number) ?? 0) > epoch) return true;
    return false;
  }

  /** Starts keeping what `rollBackTo` needs, for up to `maxImages` pages. */
  beginSavepoint(maxImages: number): Savepoint {
    return (this.savepoint = new Savepoint(
      this.#superblockWith(this.#stateCopies.of(this.#stateBytes)),
      this.#deltas.mark(),
      this.savepoint,
      maxImages,
    ));
  }

  /** Keeps the changes since the innermost savepoint, and ends it. */
  endSavepoint(savepoint: Savepoint): void {
    savepoint.mergeIntoParent(this.#pageCopies);
    this.#stateCopies.giveBack(savepoint.superblock.state);
    this.savepoint = savepoint.parent;
  }

  /** Undoes the changes since the innermost savepoint, which must be complete, and ends it. */
  rollBackTo(savepoint: Savepoint): void {
    for (let number = savepoint.superblock.pageCount; number < this.pageCount; number++) this.#forget(number);
    this.savepoint = savepoint.parent;
    this.#adopt(savepoint.superblock);
    for (const [number, image] of savepoint.images) {
      this.#forget(number);
      if (image === 'free') continue;
      this.#restore(number, image, savepoint.deltaMark);
      this.release();
    }
  }

  onClose(release: () => void): void {
    this.#onClose.push(release);
  }

  /** Frees the pool's memory, even if a structure still holds a `Page`. */
  close(): void {
    this.#allReplacedAt = this.epoch = ++this.clock;
    this.pool.close();
    this.audit = undefined;
    this.#deltas = this.#newDeltas();
    for (const release of this.#onClose.splice(0)) release();
  }

  protected fill(number: number, frame: Frame): void {
    this.source.read(number, frame);
    if (this.#deltas.describes(number)) this.#deltas.apply(number, frame);
  }

  get #journal(): PageSink {
    return this.source as PageSink;
  }

  /** Every rollback and refresh comes by here. The new `epoch` is how indexes and scans learn of it. */
  #adopt(superblock: Superblock, replacesAll = true): void {
    this.pageCount = superblock.pageCount;
    this.freeMap.reset(superblock.freeMap);
    this.#stateBytes.set(superblock.state);
    this.epoch = ++this.clock;
    if (!replacesAll) return;
    this.#allReplacedAt = this.epoch;
    if (this.#replacedAt.size > 0) this.#replacedAt.clear();
  }

  #newDeltas(): PendingDeltas {
    return new PendingDeltas(this.pageSize, {
      committedDeltaWeight: (number) => this.source.view.index?.pages.deltaWeightOf(number) ?? 0,
      logWhole: (frame) => this.#markDirty(frame),
    });
  }

  #superblockWith(state: Uint8Array): Superblock {
    return { pageCount: this.pageCount, freeMap: this.freeMap.head, state };
  }

  #readForChange(number: number, kind: number): Frame {
    const frame = this.read(number, kind);
    this.noteChange();
    if (this.savepoint?.needs(number)) this.#keepImage(this.savepoint, frame);
    return frame;
  }

  #isSpilled(frame: Frame): boolean {
    return this.#spilled && frame.commit > this.source.view.record.commit;
  }

  #markDirty(frame: Frame): void {
    frame.recorder = undefined;
    this.#deltas.supersede(frame.number);
    this.pool.markDirty(frame);
  }

  #admitDirty(frame: Frame): void {
    this.pool.admit(frame);
    this.pool.markDirty(frame);
  }

  /** Gives up a page's contents, as it is about to be freed or replaced. */
  #forget(number: number): void {
    this.#deltas.supersede(number);
    this.#drop(number);
  }

  #drop(number: number): void {
    const frame = this.pool.peek(number);
    if (frame !== undefined) this.pool.drop(frame);
  }

  #trim(): void {
    const { pool, audit } = this;
    const spareCount = pool.spare.length;
    const dirtyBytes = pool.dirty.length * this.pageSize;
    const unwritten = pool.trim(
      dirtyBytes > 0 && dirtyBytes < MAX_HELD_BYTES && this.#journal.isCheckpointing,
    );
    if (unwritten !== undefined) this.#write(unwritten);
    if (audit === undefined) return;
    for (const frame of pool.spare.slice(spareCount)) {
      audit.verify(frame, this.#deltas);
      audit.poison(frame);
    }
  }

  #write(frames: Frame[]): void {
    this.#spilled = true;
    this.#journal.spill(inFileOrder(frames));
  }

  #keepImage(savepoint: Savepoint, frame: Frame): void {
    const canRebuild = this.#journal.hasLog && frame.dirtyIndex < 0 && !this.#isSpilled(frame);
    savepoint.keep(
      frame.number,
      canRebuild ? 'rebuild' : { kind: frame.kind, bytes: this.#pageCopies.of(frame.bytes) },
    );
  }

  /** The page comes back dirty, as a later state of it may have been spilled. */
  #restore(number: number, image: Exclude<BeforeImage, 'free'>, deltaMark: number): void {
    const frame = this.takeFrame();
    try {
      if (image === 'rebuild') {
        this.source.view.read(number, frame);
        this.#deltas.apply(number, frame, deltaMark);
      } else {
        frame.reset(number, image.kind);
        frame.bytes.set(image.bytes);
      }
    } catch (error) {
      this.abandon(frame, error);
      throw error;
    }
    this.#admitDirty(frame);
  }

  #endTransaction(): void {
    this.#spilled = false;
    this.#deltas.clear();
    this.audit?.endTransaction();
  }
}

function inFileOrder(frames: Frame[]): Frame[] {
  return frames.length > 1 ? frames.sort((left, right) => left.number - right.number) : frames;
}
