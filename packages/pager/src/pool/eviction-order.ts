import { LRUCache } from 'lru-cache';
import { NO_ID, type Frame } from '../format/page.ts';

/** The tiers of frames. Each has an order of its own. */
export const VACANT = 0;
export const ORDINARY = 1;
export const RETAINED = 2;

/** Batches this large keep `lru-cache`'s tables in the processor's cache, and take about a millisecond. */
const BATCH_USES = 32_768;
const BATCH_VICTIMS = 4096;

class Tier {
  size = 0;
  /** By `Frame.id`. The pool bounds the frames, so this needs no bound of its own. */
  readonly cache = new LRUCache<number, true>({
    maxSize: Number.MAX_SAFE_INTEGER,
    sizeCalculation: () => 1,
  });
  /** The least recently used frames when the clock was at `victimsAt`. The oldest is last. */
  readonly victims: number[] = [];
  victimsAt = 0;
}

/**
 * Frames in exact LRU order, which `lru-cache` keeps. Calling it at each use would slow every lookup, so it is called
 * less often, in ways that leave the order the same:
 *
 * - Uses are passed on in batches, and only the last use of each frame.
 * - Victims are taken in batches. One that has been used since is newer than the rest, and is passed over.
 * - The cache is keyed by frame, not by page. To give a frame to another page is then a use, not a delete and an insert.
 */
export class EvictionOrder {
  readonly #tiers = [new Tier(), new Tier(), new Tier()];
  #clock = 0;
  /** The ids of the uses that the caches have yet to hear of, oldest first. */
  readonly #uses = new Int32Array(BATCH_USES);
  #useCount = 0;

  // By id. These arrays are mostly in the processor's cache, where the frames are not.
  readonly #frames: Frame[] = [];
  readonly #usedAt: number[] = [];
  readonly #tierOf: number[] = [];
  /** The tier whose cache has the frame, which can lag behind `#tierOf`. */
  readonly #cachedIn: number[] = [];

  sizeOf(tier: number): number {
    return this.#tiers[tier].size;
  }

  /** Makes a frame the newest of a tier. */
  use(frame: Frame, tier: number): void {
    const id = frame.id === NO_ID ? this.#enrol(frame) : frame.id;
    if (this.#tierOf[id] !== tier) {
      this.#tiers[this.#tierOf[id]].size--;
      this.#tiers[tier].size++;
      this.#tierOf[id] = tier;
    }
    this.#usedAt[id] = ++this.#clock;
    this.#uses[this.#useCount++] = id;
    if (this.#useCount === BATCH_USES) this.#catchUp();
  }

  /** The least recently used frame of a tier that is not empty. The caller must `use` it, in any tier. */
  takeOldest(number: number): Frame {
    const tier = this.#tiers[number];
    for (;;) {
      const id = tier.victims.pop();
      if (id === undefined) this.#findVictims(tier);
      else if (this.#usedAt[id] <= tier.victimsAt) return this.#frames[id];
    }
  }

  #enrol(frame: Frame): number {
    for (const column of [this.#usedAt, this.#tierOf, this.#cachedIn]) column.push(0);
    return (frame.id = this.#frames.push(frame) - 1);
  }

  #findVictims(tier: Tier): void {
    this.#catchUp();
    for (const id of tier.cache.rkeys()) if (tier.victims.push(id) === BATCH_VICTIMS) break;
    tier.victims.reverse();
    tier.victimsAt = this.#clock;
  }

  #catchUp(): void {
    const clockBefore = this.#clock - this.#useCount;
    for (let index = 0; index < this.#useCount; index++) {
      const id = this.#uses[index];
      if (this.#usedAt[id] === clockBefore + index + 1) this.#passOn(id);
    }
    this.#useCount = 0;
  }

  #passOn(id: number): void {
    const tier = this.#tierOf[id];
    if (tier === this.#cachedIn[id]) return void this.#tiers[tier].cache.get(id);
    this.#tiers[this.#cachedIn[id]].cache.delete(id);
    if (tier !== VACANT) this.#tiers[tier].cache.set(id, true);
    this.#cachedIn[id] = tier;
  }
}
