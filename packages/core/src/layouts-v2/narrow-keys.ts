import type { Page } from '@aulid/pager';
import { Uint64 } from '../keys/uint64.ts';
import { COUNT_WORD, LEAF_HEADER_BYTES, type Finding } from '../leaf/leaf.ts';
import { HIGH_MASKS, LOW_MASKS, NarrowIntegers } from './narrow-integers.ts';

/** The third byte of the count's word. */
const KEY_WIDTH_OFFSET = 18;
const BASE_WORD = LEAF_HEADER_BYTES / 4;

/** The keys of both layouts for 64-bit keys. With a width of at least 1, a leaf's count fits its 16 bits. */
export const KEYS = new NarrowIntegers(KEY_WIDTH_OFFSET, LEAF_HEADER_BYTES, 1);
/** Where the base of the keys ends. */
export const KEYS_HEADER_BYTES = LEAF_HEADER_BYTES + 8;

const stored = new Uint64();

export function compareKeyAt(leaf: Page, at: number, key: Uint64): number {
  return KEYS.read(leaf, at, stored).compare(key);
}

/**
 * `LeafLayout.searchSlots` for keys that lie `stride` bytes apart, with that of slot 0 at byte `first` of the slab.
 *
 * It bisects on each key's *head*: the four bytes that end with its most significant one. Where a key is narrower,
 * the low bytes of that load are not its own, and cannot make a lesser key look greater or equal. As in `searchBounds`,
 * no comparison is a branch.
 */
export function searchKeys(
  leaf: Page,
  first: number,
  stride: number,
  from: number,
  to: number,
  key: Uint64,
): Finding {
  const { words, base, slabView } = leaf;
  const width = (words[base + COUNT_WORD] >> 16) & 0xff;
  const baseLo = words[base + BASE_WORD];
  const baseHi = words[base + BASE_WORD + 1];
  const borrow = Number(key.lo >>> 0 < baseLo);
  const lo = ((key.lo >>> 0) - baseLo) | 0;
  const hi = ((key.hi >>> 0) - baseHi - borrow) | 0;
  const lowMask = LOW_MASKS[width];
  if (from === to || key.hi >>> 0 < baseHi || (key.hi >>> 0 === baseHi && borrow === 1)) return ~from;
  if (((hi & ~HIGH_MASKS[width]) | (lo & ~lowMask)) !== 0) return ~to;
  const shift = -8 * width; // Shifts count modulo 32.
  const head = (width <= 4 ? lo << shift : width === 8 ? hi : (hi << shift) | (lo >>> -shift)) >>> 0;

  // The slots before `slot` are known to have lesser keys, and the last of them has its head at `lesserAt`.
  let slot = from | 0;
  let lesserAt = (first + width - 4 + Math.imul(from - 1, stride)) | 0;
  for (let answers = (to - from + 1) | 0; answers > 1; answers -= answers >> 1) {
    const step = answers >> 1;
    const jump = Math.imul(step, stride);
    const onesIfLess = -Number(slabView.getUint32((lesserAt + jump) | 0, true) < head) | 0;
    slot = (slot + (step & onesIfLess)) | 0;
    lesserAt = (lesserAt + (jump & onesIfLess)) | 0;
  }
  if (slot === to || (width > 4 && slabView.getUint32(lesserAt + stride, true) !== head)) return ~slot;
  const storedLo = slabView.getInt32(first + slot * stride, true) & lowMask;
  if (storedLo === lo) return slot;
  return storedLo >>> 0 > lo >>> 0 ? ~slot : searchWholeKeys(leaf, first, stride, slot + 1, to, key);
}

/** Settles a search among wide keys that have the same head. */
function searchWholeKeys(
  leaf: Page,
  first: number,
  stride: number,
  from: number,
  to: number,
  key: Uint64,
): Finding {
  let isFound = false;
  while (from < to) {
    const middle = (from + to) >> 1;
    const order = compareKeyAt(leaf, first + middle * stride, key);
    if (order < 0) from = middle + 1;
    else to = middle;
    isFound ||= order === 0;
  }
  return isFound ? from : ~from;
}
