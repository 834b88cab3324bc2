import { copyBetweenViews } from '@aulid/pager';
import { ByteKey, commonLength } from '../keys/byte-key.ts';
import { isWorthSharing, MAX_SHARED_BYTES } from './key-groups.ts';

// The fields of a key.
const LENGTH = 0;
/** How many bytes it has in common with the key before. */
const COMMON = 1;
/** How many of those it is to share, beyond the prefix. */
const SHARED = 2;
/** The size of the group that it came in as the first of, or else 0. */
const GROUP_KEYS = 3;
/** About what its pair takes besides the suffix. */
const OTHER_BYTES = 4;
const FIELDS = 5;

/**
 * Byte keys in ascending order, front coded as `FrontCodedKeys` describes. Groups that come in may be joined but are
 * never cut, so keys that come from one leaf take no more room than they did there.
 */
export class KeyColumn {
  length = 0;
  prefixLength = 0;
  readonly #fields: number[] = [];
  /** What each key does not have in common with the one before, end to end. */
  readonly #tails = new ByteKey();
  /** The last key that was pushed, or that `next` has come to. */
  readonly #key = new ByteKey();
  #nextTail = 0;
  /** How many keys have been coded for the present prefix, and the bytes of their suffixes. */
  #codedKeys = 0;
  #suffixBytes = 0;
  #lastGroupKeys = 0;
  #lastGroupBytes = 0;

  clear(): void {
    this.length = 0;
    this.#tails.clear();
    this.#key.clear();
  }

  /** Adds a key as the first of a group of `groupKeys`. */
  push(key: ByteKey, otherBytes: number, groupKeys: number): void {
    const last = this.#key;
    const common = commonLength(last.view, 0, key.view, 0, Math.min(last.length, key.length));
    this.#add(common, key.view, common, key.length - common, otherBytes, groupKeys);
  }

  /** Adds a later key of a group: the first `common` bytes of the last key, and then `length` bytes of `source`. */
  pushFollower(common: number, source: DataView, from: number, length: number, otherBytes: number): void {
    const last = this.#key;
    const more = commonLength(last.view, common, source, from, Math.min(last.length - common, length));
    this.#add(common + more, source, from + more, length - more, otherBytes, 0);
  }

  /** Keeps the first `length` keys. If that drops any, no more can be pushed. */
  truncate(length: number): void {
    if (length >= this.length) return;
    this.length = length;
    let prefixLength = this.lengthOf(0);
    for (let index = 1; index < length; index++)
      prefixLength = Math.min(prefixLength, this.#fields[FIELDS * index + COMMON]);
    this.#setPrefix(prefixLength);
  }

  /** Decides what each key shares, and returns the bytes of all suffixes. */
  code(): number {
    while (this.#codedKeys < this.length) this.#codeKey(this.#codedKeys++);
    return this.#suffixBytes;
  }

  lengthOf(index: number): number {
    return this.#fields[FIELDS * index + LENGTH];
  }

  /** As of the last `code`. */
  sharedBy(index: number): number {
    return this.#fields[FIELDS * index + SHARED];
  }

  /** Returns a key's bytes, which last until the next call. Go from 0 to the last key in order, and push none meanwhile. */
  next(index: number): DataView {
    const common = this.#fields[FIELDS * index + COMMON];
    const tailBytes = this.lengthOf(index) - common;
    const { view } = this.#key;
    if (index === 0) this.#nextTail = 0;
    copyBetweenViews(view, common, this.#tails.view, this.#nextTail, tailBytes);
    this.#nextTail += tailBytes;
    return view;
  }

  #add(
    common: number,
    tail: DataView,
    from: number,
    length: number,
    otherBytes: number,
    groupKeys: number,
  ): void {
    const index = this.length++;
    const fields = this.#fields;
    this.#key.length = common;
    this.#key.appendRange(tail, from, length);
    this.#tails.appendRange(tail, from, length);
    fields[FIELDS * index + LENGTH] = common + length;
    fields[FIELDS * index + COMMON] = common;
    fields[FIELDS * index + SHARED] = 0;
    fields[FIELDS * index + GROUP_KEYS] = groupKeys;
    fields[FIELDS * index + OTHER_BYTES] = otherBytes;
    if (index === 0) this.#setPrefix(length);
    else if (common < this.prefixLength) this.#setPrefix(common);
  }

  #setPrefix(prefixLength: number): void {
    this.prefixLength = prefixLength;
    this.#codedKeys = this.#suffixBytes = 0;
  }

  #codeKey(index: number): void {
    const fields = this.#fields;
    const at = FIELDS * index;
    const groupKeys = fields[at + GROUP_KEYS];
    const most = index === 0 ? 0 : Math.min(fields[at + COMMON] - this.prefixLength, MAX_SHARED_BYTES);
    const follows =
      groupKeys === 0 || isWorthSharing(most, this.#lastGroupBytes, this.#lastGroupKeys + groupKeys);
    const shared = follows ? most : 0;
    const suffixBytes = fields[at + LENGTH] - this.prefixLength - shared;
    if (shared === 0) this.#lastGroupKeys = this.#lastGroupBytes = 0;
    fields[at + SHARED] = shared;
    this.#suffixBytes += suffixBytes;
    this.#lastGroupKeys++;
    this.#lastGroupBytes += suffixBytes + fields[at + OTHER_BYTES];
  }
}
