import type { Page } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { Value } from '../leaf/value.ts';
import type { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';

const HASH_FACTOR = 0x01000193;

/**
 * The pairs of one key that a scan on a shared handle has passed. `Positions` learns of this handle's writes as they
 * happen, but another handle's commit leaves only its result. So the scan finds its place again by the values that it
 * has seen. Pairs with the same key and value cannot be told apart.
 */
export class PassedRun {
  /** The `Store.refreshes` at which the scan's position was last right, once it has passed a pair. */
  placedAt: number | undefined;
  /** A hash of each value, in the scan's order. */
  #hashes: number[] = [];
  readonly #value = new Value();

  /** The scan has moved on to another key. */
  restart(): void {
    this.#hashes = [];
  }

  add(layout: LeafLayout, leaf: Page, slot: number): void {
    this.#hashes.push(this.#hashAt(layout, leaf, slot));
  }

  /** Has the scan come by its last pair again. */
  takeBack(): void {
    this.#hashes.pop();
    this.placedAt = NaN;
  }

  /** Returns how many pairs of `key` now lie behind the scan. It moves `pointer`, and releases all pages. */
  countBehind({ chain: { layout, pages } }: Tree, pointer: LeafPointer, key: Key, reverse: boolean): number {
    const unmet = new Map<number, number>();
    for (const hash of this.#hashes) unmet.set(hash, (unmet.get(hash) ?? 0) + 1);
    const met: number[] = [];
    let [visited, behind] = [0, 0];
    const faceOn = (): boolean => (reverse ? pointer.faceBackward() : pointer.faceForward());
    const hasPairs = this.#hashes.length > 0 && (reverse ? pointer.seekAfter(key) : pointer.seekBefore(key));
    for (; hasPairs && faceOn(); pointer.slot += reverse ? -1 : 1, pages.release()) {
      const slot = reverse ? pointer.slot - 1 : pointer.slot;
      if (!layout.hasKeyAt(pointer.leaf, slot, key)) break;
      const hash = this.#hashAt(layout, pointer.leaf, slot);
      const left = unmet.get(hash) ?? 0;
      visited++;
      if (left > 0) {
        unmet.set(hash, left - 1);
        met.push(hash);
        behind = visited;
      } else if (!reverse || met.length > 0) {
        // New pairs join the end of a run, so only a backward scan meets them before those that it has passed.
        break;
      }
    }
    this.#hashes = met;
    return behind;
  }

  /** It reads no other page: a value that lies outside its leaf is known by its place. */
  #hashAt(layout: LeafLayout, leaf: Page, slot: number): number {
    const overflow = layout.overflowOf?.(leaf, slot);
    if (overflow !== undefined) {
      const { first, fragment } = overflow;
      return fragment === undefined ? first : Math.imul(fragment.page, HASH_FACTOR) ^ fragment.slot;
    }
    const value = this.#value;
    layout.readValue(leaf, slot, value);
    const { bytes, start, length, integer } = value;
    let hash = Math.imul(integer.hi, HASH_FACTOR) ^ integer.lo ^ length;
    for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ bytes[at], HASH_FACTOR);
    return hash;
  }
}
