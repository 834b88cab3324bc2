import type { Frame } from '../format/page.ts';
import { EvictionOrder, ORDINARY, RETAINED, VACANT } from './eviction-order.ts';
import { Slabs } from './slabs.ts';

const FIRST_BUCKET_COUNT = 16;
/** The most of the pool that retained pages can keep from the others. */
const RETAINED_SHARE = 7 / 8;

/**
 * The pages in memory. Nothing is evicted before `trim`, so an operation may hold as many pages as it needs
 * without pinning them, and running without a cache is not a special case.
 *
 * Eviction is in exact LRU order, with pages of retained kinds after all others. Many pools never fill up, so until
 * the first eviction a use only stamps its frame. The order is made from those stamps, and kept up from then on.
 */
export class BufferPool {
  readonly capacity: number;
  /** The frames that differ from what the journal would read, in no order. */
  readonly dirty: Frame[] = [];
  /** Vacant and evicted frames. The last is reused first. */
  readonly spare: Frame[] = [];
  readonly #slabs: Slabs;
  #buckets = emptyBuckets(FIRST_BUCKET_COUNT);
  #size = 0;

  #order: EvictionOrder | undefined;
  #clock = 0;
  readonly #tierOfKind = new Uint8Array(256).fill(ORDINARY);

  constructor(pageSize: number, capacity: number) {
    this.#slabs = new Slabs(pageSize, capacity);
    this.capacity = capacity;
  }

  get isOverfull(): boolean {
    return this.#size > this.capacity;
  }

  /** Finds a page without counting that as a use. */
  peek(number: number): Frame | undefined {
    let frame = this.#buckets[number & (this.#buckets.length - 1)];
    while (frame !== undefined && frame.number !== number) frame = frame.nextInBucket;
    return frame;
  }

  /** Finds a page and counts that as a use. This is the hot path of every lookup. */
  find(number: number): Frame | undefined {
    const frame = this.peek(number);
    if (frame !== undefined) this.#use(frame);
    return frame;
  }

  retain(kind: number): void {
    this.#tierOfKind[kind] = RETAINED;
  }

  /** Returns a vacant frame, to be given back through `admit` or `recycle`. */
  take(): Frame {
    const frame = this.spare.pop() ?? this.#slabs.carve();
    frame.vacate();
    return frame;
  }

  admit(frame: Frame): void {
    if (++this.#size > this.#buckets.length) {
      const frames = this.#frames();
      this.#buckets = emptyBuckets(2 * this.#buckets.length);
      for (const resident of frames) this.#link(resident);
    }
    this.#link(frame);
    this.#use(frame);
  }

  recycle(frame: Frame): void {
    frame.vacate();
    this.spare.push(frame);
  }

  markDirty(frame: Frame): void {
    if (frame.dirtyIndex < 0) frame.dirtyIndex = this.dirty.push(frame) - 1;
  }

  markClean(frame: Frame): void {
    if (frame.dirtyIndex < 0) return;
    const last = this.dirty.pop() as Frame;
    if (last !== frame) {
      this.dirty[frame.dirtyIndex] = last;
      last.dirtyIndex = frame.dirtyIndex;
    }
    frame.dirtyIndex = -1;
  }

  /** Forgets a page, changes and all. */
  drop(frame: Frame): void {
    this.markClean(frame);
    this.#evict(frame);
    frame.vacate();
  }

  dropWhere(condition: (frame: Frame) => boolean): void {
    for (const frame of this.#frames()) if (condition(frame)) this.drop(frame);
  }

  /**
   * Evicts down to the capacity, and returns the dirty frames among those evicted, if any. They must be written
   * before the next `take`. An evicted frame keeps its page until then. With `holdsDirty`, dirty frames stay, and
   * do not count against the capacity.
   */
  trim(holdsDirty: boolean): Frame[] | undefined {
    const limit = this.capacity + (holdsDirty ? this.dirty.length : 0);
    const order = this.#order ?? this.#makeOrder();
    let unwritten: Frame[] | undefined;
    while (this.#size > limit) {
      const sparesRetained =
        order.sizeOf(RETAINED) <= this.capacity * RETAINED_SHARE && order.sizeOf(ORDINARY) > 0;
      const frame = order.takeOldest(sparesRetained ? ORDINARY : RETAINED);
      if (frame.dirtyIndex >= 0) {
        if (holdsDirty) {
          order.use(frame, ORDINARY);
          continue;
        }
        (unwritten ??= []).push(frame);
        this.markClean(frame);
      }
      this.#evict(frame);
    }
    return unwritten;
  }

  /** Frees the memory. The pool is not used afterwards. */
  close(): void {
    this.dropWhere(() => true);
    for (const frame of this.spare.splice(0)) frame.retire();
    this.#order = undefined;
    this.#slabs.close();
    this.#buckets = emptyBuckets(1);
  }

  #use(frame: Frame): void {
    if (this.#order === undefined) frame.usedAt = ++this.#clock;
    else this.#order.use(frame, this.#tierOfKind[frame.kind]);
  }

  #makeOrder(): EvictionOrder {
    this.#order = new EvictionOrder();
    for (const frame of this.#frames().sort((left, right) => left.usedAt - right.usedAt)) this.#use(frame);
    return this.#order;
  }

  #link(frame: Frame): void {
    const bucket = frame.number & (this.#buckets.length - 1);
    frame.nextInBucket = this.#buckets[bucket];
    this.#buckets[bucket] = frame;
  }

  #evict(frame: Frame): void {
    const bucket = frame.number & (this.#buckets.length - 1);
    let previous = this.#buckets[bucket] as Frame;
    if (previous === frame) {
      this.#buckets[bucket] = frame.nextInBucket;
    } else {
      while (previous.nextInBucket !== frame) previous = previous.nextInBucket as Frame;
      previous.nextInBucket = frame.nextInBucket;
    }
    this.#order?.use(frame, VACANT);
    this.#size--;
    this.spare.push(frame);
  }

  #frames(): Frame[] {
    const frames: Frame[] = [];
    for (let frame of this.#buckets)
      for (; frame !== undefined; frame = frame.nextInBucket) frames.push(frame);
    return frames;
  }
}

function emptyBuckets(count: number): (Frame | undefined)[] {
  return new Array<Frame | undefined>(count).fill(undefined);
}
