import type { KeySpace, PlainKey } from '../keys/key.ts';

/** A router's entries in key order. Both arrays may be longer than the list. */
export interface Entries<Bound extends PlainKey = PlainKey> {
  readonly length: number;
  readonly bounds: ArrayLike<Bound>;
  readonly pointers: ArrayLike<number>;
  /** For a router that `fitsKeys`: the `crowdingOf` each entry's leaf. */
  crowding?: number[] | undefined;
  push(bound: Bound, pointer: number): void;
}

export function createEntries(keys: KeySpace): Entries {
  return typeof keys.least === 'bigint' ? new EntryList() : new ByteEntryList();
}

export class ByteEntryList implements Entries<string> {
  readonly bounds: string[] = [];
  readonly pointers: number[] = [];

  get length(): number {
    return this.bounds.length;
  }

  push(bound: string, pointer: number): void {
    this.bounds.push(bound);
    this.pointers.push(pointer);
  }
}

/** Entries for 64-bit keys, at 12 bytes each. */
export class EntryList implements Entries<bigint> {
  length = 0;
  bounds = new BigUint64Array(8);
  pointers = new Uint32Array(8);

  push(bound: bigint, pointer: number): void {
    if (this.length === this.bounds.length) this.#grow();
    this.bounds[this.length] = bound;
    this.pointers[this.length++] = pointer;
  }

  /** Adds an entry in its place, which is sought from the end. */
  insert(bound: bigint, pointer: number): void {
    this.push(bound, pointer);
    let index = this.length - 1;
    for (; index > 0 && this.bounds[index - 1] > bound; index--) {
      this.bounds[index] = this.bounds[index - 1];
      this.pointers[index] = this.pointers[index - 1];
    }
    this.bounds[index] = bound;
    this.pointers[index] = pointer;
  }

  #grow(): void {
    const { bounds, pointers } = this;
    this.bounds = new BigUint64Array(2 * this.length);
    this.pointers = new Uint32Array(2 * this.length);
    this.bounds.set(bounds);
    this.pointers.set(pointers);
  }
}
