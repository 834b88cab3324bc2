import { AulidError, hasCode, type Lease, type Page, type Pages } from '@aulid/pager';
import type { KeyRange } from '../keys/key-range.ts';
import type { Key } from '../keys/key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf } from '../leaf/leaf.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';
import { PassedRun } from './passed-run.ts';
import { Position, type Positions } from './positions.ts';

const NEVER = -1;

/**
 * Walks a key range, a leaf at a time. It pins nothing. It remembers the time, by `Pages.clock`, at which its pointer
 * was last right. If its leaf has changed since, it finds its way back from its `Position`.
 */
export class Cursor {
  readonly reverse: boolean;
  layout: LeafLayout;
  pages: Pages;
  /** The key of the last pair taken. */
  readonly key: Key;
  readonly #host: IndexHost;
  #tree: Tree;
  /** Present with duplicates. */
  readonly #positions: Positions | undefined;
  /** Present with duplicates on a shared handle. */
  readonly #passed: PassedRun | undefined;
  #pointer: LeafPointer;
  readonly #position: Position;
  readonly #range: KeyRange;
  /** How many more pairs may be taken, and how many of them lie ready in this leaf. */
  #limit: number;
  #ready = 0;
  /** How many pairs are still to be passed over. `#limit` includes them. */
  #offset: number;
  #endsInLeaf = false;
  #placedAt = NEVER;
  /** Set while the pointer is moving, and so also after a read has failed on the way. */
  #isLost = true;
  /** Keeps a read-only handle's commit readable until the scan ends. */
  #lease: Lease | undefined;

  /** The cursor takes over `range`, and changes the key at which it starts. */
  constructor(
    host: IndexHost,
    positions: Positions | undefined,
    range: KeyRange,
    reverse: boolean,
    limit: number,
    offset = 0,
  ) {
    this.reverse = reverse;
    this.layout = host.tree.chain.layout;
    this.key = reverse ? range.high : range.low;
    this.#host = host;
    this.#tree = host.tree;
    this.pages = host.tree.chain.pages;
    this.#positions = positions;
    this.#passed = positions && host.store.isShared ? new PassedRun() : undefined;
    this.#pointer = new LeafPointer(host.tree);
    this.#position = new Position(this.key, reverse, reverse && !range.excludesHigh);
    this.#range = range;
    this.#limit = range.isEmpty || limit === 0 ? 0 : limit + offset;
    this.#offset = offset;
  }

  /** The leaf that `available` spoke of. */
  get leaf(): Page {
    return this.#pointer.leaf;
  }

  get limit(): number {
    return this.#limit;
  }

  /** The slot of the first available pair. */
  get nextSlot(): number {
    return this.reverse ? this.#pointer.slot - 1 : this.#pointer.slot;
  }

  /** How many pairs can be taken from `leaf` now. 0 means that the scan is over. */
  available(): number {
    const isCurrent = this.#ready > 0 && this.#placedAt === this.pages.clock && this.#pointer.holdsLeaf;
    return isCurrent ? this.#ready : this.#refill();
  }

  /** Moves over `count` of the available pairs, and returns the slot of the first. */
  take(count: number): number {
    const { leaf, nextSlot } = this;
    const last = this.reverse ? nextSlot + 1 - count : nextSlot + count - 1;
    if (this.#positions === undefined) {
      const { layout, key } = this;
      const isNext = count === 1 && !this.reverse;
      this.pass(count, isNext ? layout.advanceKey(leaf, last, key) : layout.readKey(leaf, last, key));
    } else {
      this.#step(count);
      this.#moveAmongDuplicates(this.#positions, leaf, last, count);
    }
    return nextSlot;
  }

  /** Like `take`, for pairs that were read earlier: their leaf may have changed since. Not with duplicates. */
  pass(count: number, lastKey: Key): void {
    this.#step(count);
    if (lastKey !== this.key) this.key.copy(lastKey);
    this.#position.fromEnd = !this.reverse;
  }

  finish(): void {
    this.#limit = this.#ready = 0;
    this.#positions?.forget(this.#position);
    this.#lease?.release();
  }

  /**
   * The value of the last pair taken could not be read. If another handle's checkpoint has overwritten it, a shared handle
   * moves on to the latest commit, and that pair is to be taken again. Otherwise the scan fails with `error`.
   */
  takeBack(error: unknown): void {
    const { store } = this.#host;
    if (!store.isShared || !hasCode(error, 'SNAPSHOT_EXPIRED')) {
      this.fail(error);
      throw error;
    }
    this.#limit++;
    this.#ready = 0;
    this.#isLost = true;
    this.#position.fromEnd = this.reverse;
    this.#passed?.takeBack();
    store.refresh();
  }

  /** Makes every further step throw `error`: pairs were taken that the caller did not get. */
  fail(error: unknown): void {
    this.finish();
    this.#position.failure = { error };
    if (!hasCode(error, 'SNAPSHOT_EXPIRED')) return;
    // Expiring within a read moves the handle on, so that the next scan does not meet the same page.
    this.#host.store.read(() => {
      if (!this.#isOvertaken()) throw error;
    });
  }

  #step(count: number): void {
    this.#pointer.slot += this.reverse ? -count : count;
    this.#ready -= count;
    this.#limit -= count;
  }

  #moveAmongDuplicates(positions: Positions, leaf: Page, last: number, count: number): void {
    const { layout, key } = this;
    const position = this.#position;
    const step = this.reverse ? -1 : 1;
    const isSameRun = layout.hasKeyAt(leaf, last, key);
    layout.readKey(leaf, last, key);
    if (this.#passed !== undefined) this.#notePassed(this.#passed, leaf, last, count, isSameRun);
    // A run grows at its end, so only a backward scan is ever done with one.
    if (this.limit === 0 || (this.reverse && last > 0 && !layout.hasKeyAt(leaf, last - 1, key))) {
      position.offset = 0;
      position.fromEnd = !this.reverse;
      if (this.limit === 0) positions.forget(position);
      else if (position.holder !== undefined) positions.watch(position, this);
      return;
    }
    if (isSameRun) {
      position.offset += position.fromEnd === this.reverse ? count : -count;
    } else {
      position.offset = 1;
      position.fromEnd = this.reverse;
      while (position.offset < count && layout.hasKeyAt(leaf, last - step * position.offset, key))
        position.offset++;
    }
    position.leafNumber = leaf.number;
    positions.watch(position, this);
  }

  #notePassed(passed: PassedRun, leaf: Page, last: number, count: number, isSameRun: boolean): void {
    if (!isSameRun) passed.restart();
    passed.placedAt = this.#host.store.refreshes;
    for (let back = count - 1; back >= 0; back--) {
      const slot = this.reverse ? last + back : last - back;
      if (this.layout.hasKeyAt(leaf, slot, this.key)) passed.add(this.layout, leaf, slot);
    }
  }

  /** After other handles' commits, the offset within a run may be wrong. */
  #findPlaceInRun(passed: PassedRun): void {
    const { refreshes } = this.#host.store;
    if (passed.placedAt === undefined || passed.placedAt === refreshes) return;
    const position = this.#position;
    this.#isLost = true;
    position.offset = passed.countBehind(this.#tree, this.#pointer, this.key, this.reverse);
    position.fromEnd = this.reverse;
    position.putsAhead = undefined;
    passed.placedAt = refreshes;
    this.#positions?.watch(position, this);
  }

  /** Whether a read-only handle has moved on from the commit that this scan began at. */
  #isOvertaken(): boolean {
    return this.#placedAt !== NEVER && this.pages.epoch > this.#placedAt && this.#host.store.isReadOnly;
  }

  #refill(): number {
    let ready = this.#findReady();
    while (this.#offset > 0 && ready > 0) {
      const count = Math.min(ready, this.#offset);
      this.take(count);
      this.#offset -= count;
      ready = this.#ready > 0 ? this.#ready : this.#findReady();
    }
    return ready;
  }

  #findReady(): number {
    const { store } = this.#host;
    store.assertUsable();
    if (this.#position.failure !== undefined) throw this.#position.failure.error;
    if (this.limit === 0) {
      this.#lease?.release();
      return 0;
    }
    if (this.#lease !== undefined) this.#lease.renew();
    else if (this.#placedAt === NEVER && this.limit > 1) this.#lease = store.lease?.();
    const ready = store.read(() => {
      if (this.#isOvertaken()) {
        this.#lease?.release();
        throw new AulidError(
          'SNAPSHOT_EXPIRED',
          'The commit that this scan was reading has been replaced: refresh(), a transaction or a checkpoint has ' +
            'moved the handle to a later one. Put the whole scan in one transaction. Beside a writer, it must also ' +
            "not pause for 10 seconds, nor outlast the writer's leaseBytes.",
        );
      }
      this.#host.keepCurrent();
      if (this.#tree !== this.#host.tree) this.#moveToNewTree();
      if (this.#passed !== undefined) this.#findPlaceInRun(this.#passed);
      return this.#advance() ? this.#countReady() : 0;
    });
    if (ready <= 0) this.finish();
    else this.#ready = Math.min(ready, this.#limit) | 0;
    this.#placedAt = this.pages.clock;
    return this.#ready;
  }

  /** A reader's file can be replaced between the making of a scan and its first step. */
  #moveToNewTree(): void {
    const tree = (this.#tree = this.#host.tree);
    this.layout = tree.chain.layout;
    this.pages = tree.chain.pages;
    this.#pointer = new LeafPointer(tree);
  }

  /** Brings the pointer to the next pair, and returns false if there is none. */
  #advance(): boolean {
    const pointer = this.#pointer;
    const mustSeek = this.#isLost || this.#host.tree.chain.mayHaveChanged(pointer.leafNumber, this.#placedAt);
    if (!mustSeek && this.#ready === 0 && this.#endsInLeaf) return false;
    this.#isLost = true;
    this.#ready = 0;
    if (mustSeek) {
      const { key, offset, fromEnd } = this.#position;
      const putsAhead = this.#position.putsAhead?.length ?? 0;
      if (!(fromEnd ? pointer.seekAfter(key) : pointer.seekBefore(key))) return false;
      // A rollback may have taken pairs off the end of the run.
      const skipped = pointer.skip(key, offset + putsAhead, fromEnd);
      this.#position.offset = skipped - pointer.skip(key, putsAhead, true);
      this.#position.putsAhead = undefined;
    } else if (this.#placedAt !== this.pages.clock) {
      pointer.resume();
    }
    return this.reverse ? pointer.faceBackward() : pointer.faceForward();
  }

  #countReady(): number {
    const pointer = this.#pointer;
    const { leaf, slot } = pointer;
    const stop = this.reverse
      ? this.layout.firstSlotFrom(leaf, this.#range.low)
      : pointer.slotAbove(this.#range);
    this.#endsInLeaf = stop !== (this.reverse ? 0 : countOf(leaf));
    this.#isLost = false;
    return this.reverse ? slot - stop : stop - slot;
  }
}
