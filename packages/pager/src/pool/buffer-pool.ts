import { LRUCache } from 'lru-cache';
import type { Frame } from '../format/page.ts';
import { isAuditing, Poison } from './poison.ts';
import { Slabs } from './slabs.ts';

const FIRST_BUCKET_COUNT = 16;

/**
 * The pages in memory. Nothing is evicted before `trim`, so an operation may hold as many pages as it needs
 * without pinning them, and a capacity of 0 needs no code of its own.
 *
 * Eviction is in exact LRU order, which `lru-cache` keeps. A hit does not call it: it stamps the frame, and
 * the frames stamped since the last eviction are replayed into the cache before the next.
 */
export class BufferPool {
  readonly capacity: number;
  /** The frames that differ from what the journal would read, in no order. */
  readonly dirty: Frame[] = [];
  readonly #slabs: Slabs;
  #buckets = emptyBuckets(FIRST_BUCKET_COUNT);
  /** The page that each bucket got last, then its place. Dense, and so mostly in the processor's cache. */
  #places = new Int32Array(2 * FIRST_BUCKET_COUNT);
  #size = 0;

  // Bounded by `trim`. A `max` would allocate the cache's arrays in full before the first page is read.
  readonly #order = new LRUCache<number, Frame>({
    maxSize: Number.MAX_SAFE_INTEGER,
    sizeCalculation: () => 1,
  });
  /** Holds each frame whose `usedAt` is after `#replayedAt`, once, whether or not it is still in the pool. */
  readonly #recentlyUsed: Frame[] = [];
  #clock = 0;
  #replayedAt = 0;

  readonly #spare: Frame[] = [];
  readonly #poison = isAuditing() ? new Poison() : undefined;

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

  /** Guesses where a page lies, so that the waits for its bytes and for its frame overlap. */
  prefetch(number: number, bytes: number): void {
    const at = (2 * number) & (this.#places.length - 1);
    if (this.#places[at] === number) this.#slabs.prefetch(this.#places[at + 1], bytes);
  }

  use(frame: Frame): void {
    if (frame.usedAt <= this.#replayedAt) this.#recentlyUsed.push(frame);
    frame.usedAt = ++this.#clock;
  }

  /** Returns a vacant frame, to be given back through `admit` or `recycle`. */
  take(): Frame {
    const frame = this.#spare.pop() ?? this.#slabs.carve();
    this.#poison?.forget(frame);
    frame.vacate();
    return frame;
  }

  admit(frame: Frame): void {
    if (++this.#size > this.#buckets.length) {
      const frames = this.#frames();
      this.#buckets = emptyBuckets(2 * this.#buckets.length);
      this.#places = new Int32Array(2 * this.#buckets.length);
      for (const resident of frames) this.#link(resident);
    }
    this.#link(frame);
    this.use(frame);
  }

  recycle(frame: Frame): void {
    this.#spare.push(frame);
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
    this.#order.delete(frame.number);
    this.markClean(frame);
    this.#evict(frame);
    frame.vacate();
  }

  dropWhere(condition: (frame: Frame) => boolean): void {
    for (const frame of this.#frames()) if (condition(frame)) this.drop(frame);
  }

  /**
   * Evicts down to the capacity, and returns the dirty frames among those evicted, if any. They must be
   * written before the next `take`. An evicted frame keeps its page until then.
   */
  trim(): Frame[] | undefined {
    this.#replayUses();
    let unwritten: Frame[] | undefined;
    while (this.isOverfull) {
      const frame = this.#order.pop() as Frame;
      if (frame.dirtyIndex >= 0) (unwritten ??= []).push(frame);
      this.markClean(frame);
      this.#evict(frame);
    }
    return unwritten;
  }

  /** Under audit, poisons the frames that were evicted since there were `spareCount` spare ones. */
  poisonSince(spareCount: number): void {
    if (this.#poison !== undefined)
      for (const frame of this.#spare.slice(spareCount)) this.#poison.apply(frame);
  }

  get spareCount(): number {
    return this.#spare.length;
  }

  /** Whether `frame`, which may have been evicted, still holds page `number`. */
  regain(frame: Frame, number: number): boolean {
    this.#poison?.undo(frame, number);
    return frame.number === number;
  }

  #replayUses(): void {
    const frames = this.#recentlyUsed;
    sortByUse(frames);
    for (const frame of frames) {
      if (this.peek(frame.number) === frame) this.#order.set(frame.number, frame);
    }
    while (frames.length > 0) frames.pop(); // Setting the length would give up the array's storage.
    this.#replayedAt = this.#clock;
  }

  #link(frame: Frame): void {
    const bucket = frame.number & (this.#buckets.length - 1);
    frame.nextInBucket = this.#buckets[bucket];
    this.#buckets[bucket] = frame;
    this.#places[2 * bucket] = frame.number;
    this.#places[2 * bucket + 1] = frame.place;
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
    this.#size--;
    this.#spare.push(frame);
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

/** Most lists are a few frames in order already, which is far quicker to see than to call `sort` on. */
function sortByUse(frames: Frame[]): void {
  for (let index = 1; index < frames.length; index++) {
    if (frames[index - 1].usedAt > frames[index].usedAt) {
      frames.sort((left, right) => left.usedAt - right.usedAt);
      return;
    }
  }
}
