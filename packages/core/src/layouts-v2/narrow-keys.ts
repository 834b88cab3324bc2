import { prefetchWords, type Page } from '@aulid/pager';
import { Uint64 } from '../keys/uint64.ts';
import { COUNT_WORD, LEAF_HEADER_BYTES } from '../leaf/leaf.ts';
import { HIGH_MASKS, LOW_MASKS, NarrowIntegers } from './narrow-integers.ts';

/** The third byte of the count's word. */
const KEY_WIDTH_OFFSET = 18;
const BASE_WORD = LEAF_HEADER_BYTES / 4;

/** The keys of both layouts for 64-bit keys. With a width of at least 1, a leaf's count fits its 16 bits. */
export const KEYS = new NarrowIntegers(KEY_WIDTH_OFFSET, LEAF_HEADER_BYTES, 1);
/** Where the base of the keys ends. */
export const KEYS_HEADER_BYTES = LEAF_HEADER_BYTES + 8;

/** From this step on, the keys that are left span about eight cache lines. */
const PREFETCH_STEP = 32;

const stored = new Uint64();

export function compareKeyAt(leaf: Page, at: number, key: Uint64): number {
  return KEYS.read(leaf, at, stored).compare(key);
}

export function isKeyAt({ words, base, slabView }: Page, at: number, key: Uint64): boolean {
  const width = (words[base + COUNT_WORD] >> 16) & 0xff;
  const baseLo = words[base + BASE_WORD];
  const lo = key.lo >>> 0;
  const hi = (key.hi >>> 0) - words[base + BASE_WORD + 1] - Number(lo < baseLo);
  return (
    (slabView.getInt32(at, true) & LOW_MASKS[width]) === ((lo - baseLo) | 0) &&
    (slabView.getInt32(at + 4, true) & HIGH_MASKS[width]) === (hi | 0)
  );
}

/**
 * Searches `count` keys of a leaf, which lie `stride` bytes apart from byte `first` of its slab. Returns the index of
 * the first that is at least `key`, or `count`.
 *
 * It bisects on each key's *head*: the four bytes that end with its most significant one. Where a key is narrower,
 * the low bytes of that load are not its own, and cannot make a lesser key look greater or equal. As in `lowerBound`,
 * no comparison is a branch, and the first steps fall on the lines that `Pages.prefetch` has asked for.
 */
export function searchKeys(leaf: Page, first: number, stride: number, count: number, key: Uint64): number {
  const { words, base, slabView } = leaf;
  const width = (words[base + COUNT_WORD] >> 16) & 0xff;
  const baseLo = words[base + BASE_WORD];
  const baseHi = words[base + BASE_WORD + 1];
  const borrow = Number(key.lo >>> 0 < baseLo);
  const lo = ((key.lo >>> 0) - baseLo) | 0;
  const hi = ((key.hi >>> 0) - baseHi - borrow) | 0;
  if (count === 0 || key.hi >>> 0 < baseHi || (key.hi >>> 0 === baseHi && borrow === 1)) return 0;
  if (((hi & ~HIGH_MASKS[width]) | (lo & ~LOW_MASKS[width])) !== 0) return count;
  const shift = -8 * width; // Shifts count modulo 32.
  const head = (width <= 4 ? lo << shift : width === 8 ? hi : (hi << shift) | (lo >>> -shift)) >>> 0;

  // How many keys are known to be less, and the head of the last of them.
  let lesser = 0;
  let lesserAt = (first + width - 4 - stride) | 0;
  for (let step = 1 << (31 - Math.clz32(count)); step > 0; step >>= 1) {
    const jump = Math.imul(step, stride);
    if (step === PREFETCH_STEP && count > 2 * step)
      prefetchWords(words, (lesserAt >> 2) + (jump >> 4), jump >> 4);
    if (lesser + step > count) continue;
    const onesIfLess = -Number(slabView.getUint32((lesserAt + jump) | 0, true) < head) | 0;
    lesser = (lesser + (step & onesIfLess)) | 0;
    lesserAt = (lesserAt + (jump & onesIfLess)) | 0;
  }
  const isTie = width > 4 && lesser < count && slabView.getUint32(lesserAt + stride, true) === head;
  const isSettled = !isTie || slabView.getUint32(first + lesser * stride, true) >= lo >>> 0;
  return isSettled ? lesser : searchWholeKeys(leaf, first, stride, key, lesser + 1, count);
}

/** Settles a search among wide keys that have the same head. */
function searchWholeKeys(
  leaf: Page,
  first: number,
  stride: number,
  key: Uint64,
  least: number,
  most: number,
): number {
  while (least < most) {
    const middle = (least + most) >> 1;
    if (compareKeyAt(leaf, first + middle * stride, key) < 0) least = middle + 1;
    else most = middle;
  }
  return least;
}
