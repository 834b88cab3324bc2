import { copyBetweenViews } from '@aulid/pager';
import { ByteKey, commonLength } from '../keys/byte-key.ts';

/** A key's fields: where its two pieces are kept, and their lengths. */
const PREFIX_AT = 0;
const PREFIX_LENGTH = 1;
const SUFFIX_AT = 2;
const SUFFIX_LENGTH = 3;
const FIELDS = 4;

/**
 * Byte keys in ascending order. Each is two pieces of the bytes that were given to `keep`, so the keys of a leaf come
 * in with one copy of their prefix and one of their cells.
 */
export class KeyColumn {
  length = 0;
  totalBytes = 0;
  /** Holds the pieces. Comparisons need the slack that it has past its end. */
  readonly #kept = new ByteKey();
  readonly #fields: number[] = [];
  #shortest = 0;
  readonly #first = new ByteKey();
  readonly #last = new ByteKey();

  clear(): void {
    this.length = this.totalBytes = 0;
    this.#kept.clear();
  }

  /** Copies bytes, and returns the position by which `pushPieces` names them. */
  keep(source: DataView, from: number, length: number): number {
    return this.#kept.appendRange(source, from, length).length - length;
  }

  push(key: ByteKey): void {
    this.pushPieces(0, 0, this.keep(key.view, 0, key.length), key.length);
  }

  pushPieces(prefixAt: number, prefixLength: number, suffixAt: number, suffixLength: number): void {
    const fields = this.#fields;
    const at = FIELDS * this.length;
    fields[at + PREFIX_AT] = prefixAt;
    fields[at + PREFIX_LENGTH] = prefixLength;
    fields[at + SUFFIX_AT] = suffixAt;
    fields[at + SUFFIX_LENGTH] = suffixLength;
    const size = prefixLength + suffixLength;
    if (this.length++ === 0 || size < this.#shortest) this.#shortest = size;
    this.totalBytes += size;
  }

  /** Keeps the first `length` keys. */
  truncate(length: number): void {
    if (length >= this.length) return;
    while (this.length > length) this.totalBytes -= this.sizeOf(--this.length);
    this.#shortest = this.totalBytes;
    for (let index = 0; index < length; index++)
      this.#shortest = Math.min(this.#shortest, this.sizeOf(index));
  }

  sizeOf(index: number): number {
    return this.#fields[FIELDS * index + PREFIX_LENGTH] + this.#fields[FIELDS * index + SUFFIX_LENGTH];
  }

  /** How many bytes all keys start with. The limit matters only if a damaged leaf had its keys out of order. */
  commonPrefix(): number {
    const fields = this.#fields;
    const last = FIELDS * (this.length - 1);
    const limit = this.#shortest;
    if (fields[PREFIX_LENGTH] === 0 && fields[last + PREFIX_LENGTH] === 0) {
      const { view } = this.#kept;
      return commonLength(view, fields[SUFFIX_AT], view, fields[last + SUFFIX_AT], limit);
    }
    return commonLength(this.#join(0, this.#first), 0, this.#join(this.length - 1, this.#last), 0, limit);
  }

  /** Writes the bytes of a key from `from` up to `to`. */
  copy(index: number, from: number, to: number, target: DataView, at: number): void {
    const fields = this.#fields;
    const { view } = this.#kept;
    const prefixLength = fields[FIELDS * index + PREFIX_LENGTH];
    const split = Math.min(Math.max(prefixLength, from), to);
    if (from < split)
      copyBetweenViews(target, at, view, fields[FIELDS * index + PREFIX_AT] + from, split - from);
    const suffixAt = fields[FIELDS * index + SUFFIX_AT] + split - prefixLength;
    copyBetweenViews(target, at + split - from, view, suffixAt, to - split);
  }

  #join(index: number, into: ByteKey): DataView {
    into.reserve(this.sizeOf(index));
    this.copy(index, 0, this.sizeOf(index), into.view, 0);
    return into.view;
  }
}
