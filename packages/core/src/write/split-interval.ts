import type { Page } from '@aulid/pager';
import { ByteKey, commonLength } from '../keys/byte-key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf } from '../leaf/leaf.ts';

/** The share of a leaf's pairs that it may hand on... */
const INTERVAL_SHARE = 0.04;
/** ...all of them only to save more than this many bytes of its bound. */
const INTERVAL_PRICE = 2;

const holders = [new ByteKey(), new ByteKey()];

/**
 * Where a full leaf with keys of any length should end, so that its bound is short: Bayer and Unterauer's *split
 * interval*. Returns the number of pairs to keep. `next` is the key that follows its last.
 */
export function shortestEnd(layout: LeafLayout, leaf: Page, next: ByteKey): number {
  const count = countOf(leaf);
  const interval = Math.floor(count * INTERVAL_SHARE);
  let [best, leastCost] = [count, Infinity];
  for (let end = count, after = next; end > count - interval; end--) {
    const last = holders[end % 2];
    layout.readKey(leaf, end - 1, last);
    const shared = commonLength(last.view, 0, after.view, 0, Math.min(last.length, after.length));
    const cost = shared + (INTERVAL_PRICE * (count - end)) / interval;
    if (cost < leastCost) [best, leastCost] = [end, cost];
    after = last;
  }
  return best;
}
