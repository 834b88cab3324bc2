import { checkOptions } from '@aulid/pager';
import type { AnyKeyType, AnyValueType, KeyOutput, Pair } from '../api/data-types.ts';
import { BOUNDS_RULES, RANGE_RULES } from '../api/method-rules.ts';
import type { Bounds, Format, RangeOptions } from '../api/options.ts';
import { resolveBounds } from '../codecs/bounds.ts';
import { Codecs } from '../codecs/codecs.ts';
import type { KeyRange } from '../keys/key-range.ts';
import type { Key } from '../keys/key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf } from '../leaf/leaf.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import { pairOf } from './scans.ts';

/**
 * A scan of a file that never changes, but whose reads may fail until their pages have been fetched. A step that
 * throws has passed no pair, and can be taken again from the same leaf. Each step stays within one leaf and one
 * large value, and returns no pairs only at the end of the scan.
 */
export class ResumableScan<K extends AnyKeyType, V extends AnyValueType> {
  readonly reverse: boolean;
  readonly #host: IndexHost;
  readonly #codecs: Codecs<K, V>;
  readonly #layout: LeafLayout;
  readonly #range: KeyRange;
  readonly #pointer: LeafPointer;
  readonly #key: Key;
  /** Includes the `#offset`, which is how many pairs are still to be passed over. */
  #limit: number;
  #offset: number;
  #isPlaced = false;

  /** `method` is the one that the user called with `options`. */
  constructor(host: IndexHost, format: Format<K, V>, method: string, options: RangeOptions<K>) {
    checkOptions(method, options, method === 'count' ? BOUNDS_RULES : RANGE_RULES);
    this.reverse = options.reverse ?? false;
    this.#host = host;
    this.#layout = host.tree.chain.layout;
    this.#codecs = new Codecs(format, this.#layout);
    this.#range = resolveBounds(options as Bounds<AnyKeyType>, this.#codecs.keys, this.#layout.keys);
    this.#pointer = new LeafPointer(host.tree);
    this.#key = this.#layout.keys.createKey();
    const { limit = Infinity, offset = 0 } = options;
    this.#limit = this.#range.isEmpty || limit === 0 ? 0 : limit + offset;
    this.#offset = offset;
  }

  nextKeys(): KeyOutput<K>[] {
    return this.#step((ready) =>
      Array.from({ length: ready }, (_, ahead) => this.#keyAt(this.#slotAt(ahead))),
    );
  }

  nextPairs(): Pair<K, V>[] {
    return this.#step((ready) => {
      const pairs: Pair<K, V>[] = [];
      for (let ahead = 0; ahead < ready; ahead++) {
        const { leaf } = this.#pointer;
        const slot = this.#slotAt(ahead);
        const isLarge = this.#layout.overflowOf?.(leaf, slot) !== undefined;
        if (isLarge && ahead > 0) break;
        pairs.push(pairOf(this.#keyAt(slot), this.#codecs.valueAt(leaf, slot)));
        if (isLarge) break;
      }
      return pairs;
    });
  }

  /** Returns how many pairs this step counted. Counting the whole index takes one step and no read. */
  skipPairs(): number {
    const { low, high, excludesHigh } = this.#range;
    if (this.#limit === Infinity && low.isLeast && high.isGreatest && !excludesHigh) {
      this.#limit = 0;
      return this.#host.tree.chain.pairs;
    }
    return this.#step((length) => ({ length })).length;
  }

  #step<Batch extends { length: number }>(take: (ready: number) => Batch): Batch {
    return this.#host.store.read(() => {
      for (let count; this.#offset > 0 && (count = Math.min(this.#available(), this.#offset)) > 0;) {
        this.#pass(count);
        this.#offset -= count;
        this.#host.tree.chain.pages.release();
      }
      const batch = take(this.#available());
      this.#pass(batch.length);
      return batch;
    });
  }

  #available(): number {
    return this.#limit > 0 ? Math.min(this.#countReady(), this.#limit) : 0;
  }

  #pass(count: number): void {
    this.#pointer.slot += this.reverse ? -count : count;
    this.#limit -= count;
  }

  /** Brings the pointer to the next pair, and returns how many of that leaf's are left within the range. */
  #countReady(): number {
    const pointer = this.#pointer;
    const { low, high, excludesHigh } = this.#range;
    const start = this.reverse ? high : low;
    this.#isPlaced ||= this.reverse && !excludesHigh ? pointer.seekAfter(start) : pointer.seekBefore(start);
    if (!this.#isPlaced || !(this.reverse ? pointer.faceBackward() : pointer.faceForward())) return 0;
    const stop = this.reverse
      ? this.#layout.firstSlotFrom(pointer.leaf, low)
      : pointer.slotAbove(this.#range);
    const ready = Math.max(this.reverse ? pointer.slot - stop : stop - pointer.slot, 0);
    if (stop !== (this.reverse ? 0 : countOf(pointer.leaf))) this.#limit = Math.min(this.#limit, ready);
    return ready;
  }

  #slotAt(ahead: number): number {
    return this.reverse ? this.#pointer.slot - 1 - ahead : this.#pointer.slot + ahead;
  }

  #keyAt(slot: number): KeyOutput<K> {
    return this.#codecs.keys.decode(this.#layout.readKey(this.#pointer.leaf, slot, this.#key));
  }
}
