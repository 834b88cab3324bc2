// There are two spaces of stored keys: unsigned 64-bit integers, and byte strings. Every key type is encoded into one
// of them, so that it sorts as its values do. The leaves and the router of an index know which; the code between
// them does not, and only passes on keys that the index's `KeySpace` has made.

/**
 * A stored key as a primitive, which `<` and `===` compare correctly and a `Map` can hold: a `bigint`, or a string
 * with one character for each byte.
 */
export type PlainKey = bigint | string;

/** A stored key in a holder that is reused, so that hot paths allocate nothing. A new one holds the least key. */
export interface Key {
  readonly isLeast: boolean;
  readonly isGreatest: boolean;
  set(plain: PlainKey): this;
  toPlain(): PlainKey;
  copy(other: this): this;
  /** Becomes the least key that is greater than `other`, which must not be the greatest. */
  setAfter(other: this): this;
  /** Negative if this key is the lesser, 0 if they are equal, and else positive. */
  compare(other: this): number;
}

export interface KeySpace {
  readonly least: PlainKey;
  /** The bound of the last leaf. Among byte strings it is a marker above them all, and no pair can have it. */
  readonly greatest: PlainKey;
  createKey(): Key;
  /** The least key that is greater than `key`, which must not be the greatest. */
  after(key: PlainKey): PlainKey;
  /** The greatest key that is less than `key`, if there is one. A byte string has none. */
  before(key: PlainKey): PlainKey | undefined;
  /** A bound for a leaf: at least its `last` key, and less than the `next` leaf's first, unless those are equal. */
  separator(last: PlainKey, next: PlainKey): PlainKey;
  /** A `separator` that keeps clear of both keys, where that costs the router nothing. */
  clearSeparator(last: PlainKey, next: PlainKey): PlainKey;
  /** log2 of how far `high` lies above `low`. Byte strings count as big-endian numbers with the point after 8 bytes. */
  logDistance(low: PlainKey, high: PlainKey): number;
  /** A key as an error message shows it. */
  describe(key: PlainKey): string;
}
