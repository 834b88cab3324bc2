// Ascending strings of bytes, front coded. Each is stored as how many bytes to drop from the end of the one before it,
// how many to add, and those. The two counts share a byte, or else follow `LONG` as two 16-bit numbers.

import { commonLength, type ByteKey } from '@aulid/core';

const LONG = 0xff;
const LONG_BYTES = 5;
const MAX_SHORT = 14;

/** The number of characters that two strings start with in common. */
export function sharedLength(left: string, right: string): number {
  const limit = Math.min(left.length, right.length);
  let length = 0;
  while (length < limit && left.charCodeAt(length) === right.charCodeAt(length)) length++;
  return length;
}

/** The size of the list of the first `count` strings. */
export function listBytes(texts: readonly string[], count: number): number {
  let bytes = 0;
  for (let index = 0, previous = ''; index < count; previous = texts[index++]) {
    const shared = sharedLength(previous, texts[index]);
    const added = texts[index].length - shared;
    bytes += added + (Math.max(previous.length - shared, added) > MAX_SHORT ? LONG_BYTES : 1);
  }
  return bytes;
}

/** Writes the first `count` strings. */
export function writeList(view: DataView, at: number, texts: readonly string[], count: number): void {
  for (let index = 0, previous = ''; index < count; previous = texts[index++]) {
    const text = texts[index];
    const shared = sharedLength(previous, text);
    const dropped = previous.length - shared;
    const added = text.length - shared;
    if (Math.max(dropped, added) > MAX_SHORT) {
      view.setUint8(at, LONG);
      view.setUint16(at + 1, dropped, true);
      view.setUint16(at + 3, added, true);
      at += LONG_BYTES;
    } else view.setUint8(at++, (dropped << 4) | added);
    for (let from = shared; from < text.length; from++) view.setUint8(at++, text.charCodeAt(from));
  }
}

/** `source` has the list's bytes as characters, and starts where the list does. */
export function readList(view: DataView, start: number, count: number, source: string): string[] {
  const texts: string[] = [];
  for (let at = start, text = ''; texts.length < count; texts.push(text)) {
    const added = addedAt(view, at);
    const kept = text.slice(0, text.length - droppedAt(view, at));
    at += countBytesAt(view, at) + added;
    text = kept + source.slice(at - added - start, at - start);
  }
  return texts;
}

/** Whether `count` strings fill the bytes up to `end`, and none drops more than there is. */
export function isList(view: DataView, at: number, count: number, end: number): boolean {
  let length = 0;
  for (; count > 0 && at < end && length >= droppedAt(view, at); count--) {
    length += addedAt(view, at) - droppedAt(view, at);
    at += countBytesAt(view, at) + addedAt(view, at);
  }
  return count === 0 && at === end;
}

/** The index of the first string that is at least the bytes of `key` from `from` on, or `count`. */
export function searchList(view: DataView, at: number, count: number, key: ByteKey, from: number): number {
  const { view: keyView, length: keyLength } = key;
  // Of the string before, which is less than the key: its length, and how much of it the key shares.
  let length = 0;
  let matched = 0;
  for (let index = 0; index < count; index++) {
    const shared = length - droppedAt(view, at);
    const added = addedAt(view, at);
    if (shared < matched) return index;
    at += countBytesAt(view, at);
    if (shared === matched) {
      const left = keyLength - from - matched;
      const same = commonLength(view, at, keyView, from + matched, Math.min(added, left));
      matched += same;
      if (same === left || (same < added && view.getUint8(at + same) > keyView.getUint8(from + matched)))
        return index;
    }
    length = shared + added;
    at += added;
  }
  return count;
}

function countBytesAt(view: DataView, at: number): number {
  return view.getUint8(at) === LONG ? LONG_BYTES : 1;
}

function droppedAt(view: DataView, at: number): number {
  const counts = view.getUint8(at);
  return counts === LONG ? view.getUint16(at + 1, true) : counts >> 4;
}

function addedAt(view: DataView, at: number): number {
  const counts = view.getUint8(at);
  return counts === LONG ? view.getUint16(at + 3, true) : counts & 15;
}
