import type { KeyKind, Keys } from '../keys/key-set.ts';
import type { Pairs } from '../keys/pair-set.ts';

/** Pairs with 64-bit keys. */
export interface Columns extends Pairs {
  keys: BigUint64Array;
}

/** A synchronous store returns nothing, and so pays for no promise. */
export type Completion = Promise<void> | undefined;

export interface StoreSettings {
  /** A folder that holds this store and nothing else. */
  folder: string;
  keyKind: KeyKind;
  /** The memory that the store may cache pages in. */
  cacheBytes: number;
  /** Whether the store will take one large transaction, and may be set up for that. */
  largeTransaction?: boolean;
  /** Where the other stores are installed. */
  peersFolder: string;
}

/** Keys are distinct, and 64-bit keys are below 2^63. A write has reached the disk when it completes. */
interface Closable {
  close(): Completion;
}

/** A contender with 64-bit values. It takes whole batches, so that each has its own monomorphic loop. */
export interface IntegerStore extends Closable {
  /** Fills the empty store from sorted pairs. */
  load(pairs: Pairs): Completion;
  /** Adds unsorted pairs in one commit. */
  insert(pairs: Pairs): Completion;
  /** Looks up `keys` one by one. */
  get(keys: Keys, values: BigUint64Array): void;
  /** Looks up `keys` a thousand at a time. */
  getMany?(keys: Keys, values: BigUint64Array): void;
  /** Fills `into` with the pairs from `start` on, pair by pair unless the store has a faster way. */
  scan(start: bigint, into: Columns): Completion;
  /** Like `scan`, in columns if the store has them. */
  scanColumns(start: bigint, into: Columns): Completion;
}

/** A contender with 64-bit keys whose values are bytes. */
export interface BytesStore extends Closable {
  /** Fills the empty store from sorted keys. */
  load(keys: BigUint64Array, valueOf: (key: bigint) => Uint8Array): Completion;
  /** Looks up `keys` one by one. A value is valid only while `visit` runs. */
  get(keys: BigUint64Array, visit: (value: Uint8Array, at: number) => void): void;
}

export interface Contender {
  integers(settings: StoreSettings): IntegerStore | Promise<IntegerStore>;
  bytes(settings: StoreSettings): BytesStore | Promise<BytesStore>;
}
