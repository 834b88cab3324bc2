import { copyBetweenViews, viewOf } from '@aulid/pager';
import { allocateBytes, decodeLatin1, toHex, writeLatin1 } from '@aulid/platform';
import type { Key, KeySpace } from './key.ts';

/** Sorts above every plain byte key, whose characters end at U+00FF. */
export const GREATEST_BYTE_KEY = '\u0100';

const FIRST_CAPACITY = 48;
/** Comparisons load four bytes at a time, and so up to three past the end of what they compare. */
const SLACK_BYTES = 3;
/** From this length on, a comparison begins with eight bytes at a time. */
const LONG_BYTES = 16;

/** The longest stored key. Four of them fit in a page of a leaf or a router: 1,000 bytes at 4 KiB. */
export function maxKeyBytes(pageSize: number): number {
  return (pageSize - 96) / 4;
}

/** A stored key of any length: the first `length` of `bytes`, unless it `isGreatest`. */
export class ByteKey implements Key {
  /** Replaced when it grows. */
  bytes: Uint8Array = allocateBytes(FIRST_CAPACITY);
  length = 0;
  isGreatest = false;
  #view: DataView | undefined;

  /** The same memory as `bytes`, for reading several at once. */
  get view(): DataView {
    return (this.#view ??= viewOf(this.bytes));
  }

  get isLeast(): boolean {
    return this.length === 0 && !this.isGreatest;
  }

  clear(): this {
    this.length = 0;
    this.isGreatest = false;
    return this;
  }

  /** Makes room for `count` bytes after `length`, and returns `bytes`. */
  reserve(count: number): Uint8Array {
    if (this.length + count + SLACK_BYTES > this.bytes.length) {
      const larger = allocateBytes(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
      this.#view = undefined;
    }
    return this.bytes;
  }

  push(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** Adds the bytes of `source` from `from` up to `to`. Keys are short, so a loop is quicker than a call. */
  append(source: Uint8Array, from: number, to: number): this {
    const bytes = this.reserve(to - from);
    let { length } = this;
    for (let at = from; at < to; at++) bytes[length++] = source[at];
    this.length = length;
    return this;
  }

  /** Like `append`, for many bytes. */
  appendRange(source: DataView, from: number, length: number): this {
    this.reserve(length);
    copyBetweenViews(this.view, this.length, source, from, length);
    this.length += length;
    return this;
  }

  set(plain: string): this {
    this.clear().isGreatest = plain === GREATEST_BYTE_KEY;
    if (this.isGreatest) return this;
    writeLatin1(plain, this.reserve(plain.length), 0);
    this.length = plain.length;
    return this;
  }

  toPlain(): string {
    return this.isGreatest ? GREATEST_BYTE_KEY : decodeLatin1(this.bytes, 0, this.length);
  }

  copy(other: ByteKey): this {
    const { bytes, length, isGreatest } = other;
    this.clear().append(bytes, 0, length).isGreatest = isGreatest;
    return this;
  }

  setAfter(other: ByteKey): this {
    this.copy(other).push(0);
    return this;
  }

  compare(other: ByteKey): number {
    if (this.isGreatest || other.isGreatest) return Number(this.isGreatest) - Number(other.isGreatest);
    return compareRanges(this.view, 0, this.length, other.view, 0, other.length);
  }
}

/** Compares two ranges of bytes, each given by its start and its length, as `Key.compare` does. */
export function compareRanges(
  left: DataView,
  leftAt: number,
  leftLength: number,
  right: DataView,
  rightAt: number,
  rightLength: number,
): number {
  const shorter = leftLength < rightLength ? leftLength : rightLength;
  for (let done = 0; done < shorter; done = (done + 4) | 0) {
    const leftWord = left.getInt32((leftAt + done) | 0);
    const rightWord = right.getInt32((rightAt + done) | 0);
    if (leftWord === rightWord) continue;
    if (done + (Math.clz32(leftWord ^ rightWord) >> 3) >= shorter) break;
    return leftWord >>> 0 < rightWord >>> 0 ? -1 : 1;
  }
  return leftLength - rightLength;
}

/** How many bytes are equal from `leftAt` and `rightAt` on, up to `limit`. Both views are a key's or a slab's. */
export function commonLength(
  left: DataView,
  leftAt: number,
  right: DataView,
  rightAt: number,
  limit: number,
): number {
  let length = 0;
  if (limit >= LONG_BYTES) length = commonDoubles(left, leftAt, right, rightAt, limit);
  for (; length < limit; length = (length + 4) | 0) {
    const difference = left.getInt32((leftAt + length) | 0) ^ right.getInt32((rightAt + length) | 0);
    if (difference !== 0) return Math.min(length + (Math.clz32(difference) >> 3), limit);
  }
  return limit;
}

/** Like `commonLength` in steps of eight bytes, but it may stop early. Equal doubles have equal bits, except zeros. */
function commonDoubles(
  left: DataView,
  leftAt: number,
  right: DataView,
  rightAt: number,
  limit: number,
): number {
  let length = 0;
  for (const last = limit - 8; length <= last; length = (length + 8) | 0) {
    const double = left.getFloat64((leftAt + length) | 0, true);
    if (double !== right.getFloat64((rightAt + length) | 0, true) || double === 0) break;
  }
  return length;
}

/** How many bytes are equal before `leftEnd` and `rightEnd`, up to `limit`. */
export function commonEnding(
  left: DataView,
  leftEnd: number,
  right: DataView,
  rightEnd: number,
  limit: number,
): number {
  let length = 0;
  while (length + 4 <= limit && left.getInt32(leftEnd - length - 4) === right.getInt32(rightEnd - length - 4))
    length += 4;
  while (length < limit && left.getUint8(leftEnd - length - 1) === right.getUint8(rightEnd - length - 1))
    length++;
  return length;
}

/** The first four of `length` bytes as a number that sorts as they do, with zeros for those that are missing. */
export function headOf(view: DataView, at: number, length: number): number {
  if (length <= 0) return 0;
  const word = view.getInt32(at);
  return (length < 4 ? word & ~(-1 >>> (8 * length)) : word) >>> 0;
}

export const BYTE_KEYS: KeySpace = {
  least: '',
  greatest: GREATEST_BYTE_KEY,
  createKey: () => new ByteKey(),
  after: (key: string) => `${key}\0`,
  before: () => undefined,
  separator: shortestSeparator,
  clearSeparator: shortestSeparator,
  logDistance,
  describe: (key: string) =>
    key === GREATEST_BYTE_KEY
      ? 'the greatest key'
      : `0x${toHex(new ByteKey().set(key).bytes, 0, key.length)}`,
};

/** The shorter a bound is, the more of them a page of the router holds. */
function shortestSeparator(last: string, next: string): string {
  let common = 0;
  while (common < last.length && last[common] === next[common]) common++;
  if (common === last.length) return last;
  if (next.length > common + 1) return next.slice(0, common + 1);
  // `next` ends where the two part, so the bound is a start of `last` whose final byte is raised.
  const hasGap = last.charCodeAt(common) + 1 < next.charCodeAt(common);
  let raised = hasGap ? common : common + 1;
  while (last[raised] === '\xff') raised++;
  if (raised >= last.length - 1) return last;
  return last.slice(0, raised) + String.fromCharCode(last.charCodeAt(raised) + 1);
}

function logDistance(low: string, high: string): number {
  let distance = 0;
  let at = 0;
  for (const end = Math.max(low.length, high.length); at < end && distance < 2 ** 16; at++)
    distance = 256 * distance + (high.charCodeAt(at) || 0) - (low.charCodeAt(at) || 0);
  return Math.log2(distance) + 8 * (8 - at);
}
