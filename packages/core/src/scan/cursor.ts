import { AulidError, hasCode, type Page, type Pages } from '@aulid/pager';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Gate } from './gate.ts';
import type { KeyRange } from '../codecs/key-range.ts';
import { Uint64 } from '../keys/uint64.ts';
import type { LeafChain } from '../tree/leaf-chain.ts';
import { countOf, firstSlotAfter, firstSlotFrom, hasKeyAt, slotWord } from '../leaf/leaf.ts';
import { Position, type Positions } from './positions.ts';
import type { Tree } from '../tree/tree.ts';

export interface ScanContext {
  readonly gate: Gate;
  readonly tree: Tree;
  /** Present with duplicates. */
  readonly positions: Positions | undefined;
}

const scratch = new Uint64();

/**
 * Walks a key range, a leaf at a time. It pins nothing: it notices when its leaf has changed or left the pool,
 * and finds its way back from its `Position`.
 */
export class Cursor {
  readonly reverse: boolean;
  readonly #gate: Gate;
  readonly #chain: LeafChain;
  readonly #pages: Pages;
  readonly #positions: Positions | undefined;
  readonly #finger: LeafPointer;
  readonly #position = new Position();
  readonly #end: Uint64;
  /** How many more pairs may be taken, and how many of them lie ready in this leaf. */
  #limit: number;
  #ready = 0;
  #endsInLeaf = false;
  /** The state of the index that the finger is right for. */
  #version = -1;
  #epoch = -1;
  #refreshes = 0;
  #hasStarted = false;

  constructor(context: ScanContext, { low, high, isEmpty }: KeyRange, reverse: boolean, limit: number) {
    this.reverse = reverse;
    this.#gate = context.gate;
    this.#chain = context.tree.chain;
    this.#pages = context.tree.chain.pages;
    this.#positions = context.positions;
    this.#finger = new LeafPointer(context.tree);
    this.#limit = isEmpty ? 0 : limit;
    this.#end = reverse ? low : high;
    this.#position.key.hi = (reverse ? high : low).hi;
    this.#position.key.lo = (reverse ? high : low).lo;
    this.#position.fromEnd = reverse;
  }

  /** The leaf that `available` spoke of. */
  get leaf(): Page {
    return this.#finger.leaf;
  }

  get limit(): number {
    return this.#limit;
  }

  /** How many pairs can be taken from `leaf` now. 0 means that the scan is over. */
  available(): number {
    const finger = this.#finger;
    const isCurrent =
      this.#ready > 0 &&
      this.#version === this.#chain.version &&
      this.#epoch === this.#pages.epoch &&
      finger.leaf.number === finger.leafNumber;
    return isCurrent ? this.#ready : this.#refill();
  }

  /** Moves over `count` of the available pairs, and returns the slot of the first. */
  take(count: number): number {
    const finger = this.#finger;
    const { leaf, slot } = finger;
    finger.slot = this.reverse ? slot - count : slot + count;
    const last = this.reverse ? finger.slot : finger.slot - 1;
    this.#ready -= count;
    this.#limit -= count;
    if (this.#positions === undefined) this.#passRun(leaf, last);
    else this.#moveAmongDuplicates(this.#positions, leaf, last, count);
    return this.reverse ? slot - 1 : slot;
  }

  finish(): void {
    this.#limit = this.#ready = 0;
    this.#positions?.forget(this.#position);
  }

  /** Makes every further step throw `error`: pairs were taken that the caller did not get. */
  fail(error: unknown): void {
    this.finish();
    this.#position.failure = { error };
    if (!hasCode(error, 'SNAPSHOT_EXPIRED')) return;
    // Expiring within a read moves the handle on, so that the next scan does not meet the same page.
    const { store } = this.#gate;
    store.read(() => {
      if (store.refreshes === this.#refreshes) throw error;
    });
  }

  #passRun(leaf: Page, last: number): void {
    this.#position.key.load(leaf.words, slotWord(leaf, last));
    this.#position.fromEnd = !this.reverse;
  }

  #moveAmongDuplicates(positions: Positions, leaf: Page, last: number, count: number): void {
    const position = this.#position;
    const step = this.reverse ? -1 : 1;
    const isSameRun = position.key.equals(leaf.words, slotWord(leaf, last));
    const key = position.key.load(leaf.words, slotWord(leaf, last));
    // A run grows at its end, so only a backward scan is ever done with one.
    if (this.limit === 0 || (this.reverse && last > 0 && !hasKeyAt(leaf, last - 1, key))) {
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
      while (position.offset < count && hasKeyAt(leaf, last - step * position.offset, key)) position.offset++;
    }
    positions.watch(position, this);
  }

  #refill(): number {
    const { store } = this.#gate;
    store.assertUsable();
    if (this.#position.failure !== undefined) throw this.#position.failure.error;
    if (this.limit === 0) return 0;
    const ready = store.read(() => {
      if (this.#hasStarted && store.refreshes !== this.#refreshes) {
        throw new AulidError('SNAPSHOT_EXPIRED', 'The commit that this scan was reading has been replaced.');
      }
      return this.#advanceFinger() ? this.#countReady() : 0;
    });
    if (ready <= 0) this.finish();
    else this.#ready = Math.min(ready, this.#limit) | 0;
    this.#hasStarted = true;
    this.#refreshes = store.refreshes;
    return this.#ready;
  }

  /** Brings the finger to the next pair, and returns false if there is none. */
  #advanceFinger(): boolean {
    const finger = this.#finger;
    const chain = this.#chain;
    const isStale =
      this.#epoch !== this.#pages.epoch || chain.mayHaveChanged(finger.leafNumber, this.#version);
    if (!isStale && this.#ready === 0 && this.#endsInLeaf) return false;
    this.#epoch = -1; // Until the finger is in place: a read may fail.
    if (isStale) {
      const { key, offset, fromEnd } = this.#position;
      if (!(fromEnd ? finger.seekAfter(key) : finger.seekBefore(key))) return false;
      // A rollback may have taken pairs off the end of the run.
      this.#position.offset = finger.skip(key, offset, fromEnd);
    } else if (this.#version !== chain.version) {
      finger.resume();
    } else if (finger.leaf.number !== finger.leafNumber) {
      finger.reload();
    }
    const hasPair = this.reverse ? finger.faceBackward() : finger.faceForward();
    this.#epoch = this.#pages.epoch;
    this.#version = chain.version;
    return hasPair;
  }

  #countReady(): number {
    const { leaf, slot } = this.#finger;
    const stop = this.reverse ? firstSlotFrom(leaf, this.#end) : firstSlotAfter(leaf, this.#end, scratch);
    this.#endsInLeaf = stop !== (this.reverse ? 0 : countOf(leaf));
    return this.reverse ? slot - stop : stop - slot;
  }
}
