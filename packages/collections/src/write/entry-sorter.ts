import type { AnyIndex } from '../layout/host.ts';
import { compareBytes } from '../layout/interval.ts';

/** Entries are sorted in memory, this many bytes of them at a time. */
const RUN_BYTES = 8 * 2 ** 20;
/** A sorted run is stored in pieces of about this size, and merging holds one piece of each run. */
const PIECE_BYTES = 16_384;
/** An entry is the lengths of its two byte strings, in two bytes each, and then those. */
const HEAD_BYTES = 4;
const MAX_ENTRY_BYTES = HEAD_BYTES + 2 * 0xffff;

export type Entry = [position: Uint8Array, key: Uint8Array];

/** Sorts more entries than memory holds, by position. Sorted runs wait in a scratch index, so it needs no other file. */
export class EntrySorter {
  readonly #createScratch: () => AnyIndex;
  readonly #runBytes: number;
  #scratch: AnyIndex | undefined;
  #bytes = new Uint8Array();
  #usedBytes = 0;
  #starts: number[] = [];
  /** The number of each run's first piece, and then of the piece to come. */
  readonly #firstPieces = [0];

  /** `createScratch` makes an empty index from `uint64` to `bytes`. It is called at most once. */
  constructor(createScratch: () => AnyIndex, runBytes = RUN_BYTES) {
    this.#createScratch = createScratch;
    this.#runBytes = runBytes;
  }

  add(position: Uint8Array, key: Uint8Array): void {
    const length = HEAD_BYTES + position.length + key.length;
    if (this.#usedBytes + length > this.#runBytes) this.#storeRun();
    const start = this.#usedBytes;
    const bytes = this.#reserve((this.#usedBytes += length));
    bytes[start] = position.length >> 8;
    bytes[start + 1] = position.length;
    bytes[start + 2] = key.length >> 8;
    bytes[start + 3] = key.length;
    bytes.set(position, start + HEAD_BYTES);
    bytes.set(key, start + HEAD_BYTES + position.length);
    this.#starts.push(start);
  }

  /** Call it once, after the last `add`. Entries with equal positions keep their order. */
  sorted(): Generator<Entry, void> {
    const runs = this.#firstPieces.slice(1).map((end, run) => this.#readRun(this.#firstPieces[run], end));
    return mergeAll([...runs, this.#runInMemory()]);
  }

  #reserve(length: number): Uint8Array {
    if (length <= this.#bytes.length) return this.#bytes;
    const larger = new Uint8Array(Math.max(length, Math.min(4 * length, this.#runBytes)));
    larger.set(this.#bytes);
    return (this.#bytes = larger);
  }

  #sortStarts(): number[] {
    const bytes = this.#bytes;
    return this.#starts.sort((left, right) => {
      const [leftLength, rightLength] = [lengthAt(bytes, left), lengthAt(bytes, right)];
      const end = HEAD_BYTES + Math.min(leftLength, rightLength);
      for (let at = HEAD_BYTES; at < end; at++) {
        const difference = bytes[left + at] - bytes[right + at];
        if (difference !== 0) return difference;
      }
      return leftLength - rightLength;
    });
  }

  #storeRun(): void {
    const scratch = (this.#scratch ??= this.#createScratch());
    const bytes = this.#bytes;
    const piece = new Uint8Array(PIECE_BYTES + MAX_ENTRY_BYTES);
    let number = this.#firstPieces[this.#firstPieces.length - 1];
    let length = 0;
    let left = this.#starts.length;
    for (const start of this.#sortStarts()) {
      for (let at = start, end = endOf(bytes, start); at < end; at++) piece[length++] = bytes[at];
      if (--left > 0 && length < PIECE_BYTES) continue;
      scratch.put(number++, piece.subarray(0, length));
      length = 0;
    }
    this.#firstPieces.push(number);
    this.#starts = [];
    this.#usedBytes = 0;
  }

  *#readRun(first: number, end: number): Generator<Entry, void> {
    for (let number = first; number < end; number++) {
      const piece = new Uint8Array(this.#scratch?.get(number) as Uint8Array);
      for (let start = 0; start < piece.length; start = endOf(piece, start)) yield entryAt(piece, start);
    }
  }

  *#runInMemory(): Generator<Entry, void> {
    for (const start of this.#sortStarts()) yield entryAt(this.#bytes, start);
  }
}

function lengthAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

function endOf(bytes: Uint8Array, start: number): number {
  return start + HEAD_BYTES + lengthAt(bytes, start) + lengthAt(bytes, start + 2);
}

function entryAt(bytes: Uint8Array, start: number): Entry {
  const keyStart = start + HEAD_BYTES + lengthAt(bytes, start);
  return [bytes.subarray(start + HEAD_BYTES, keyStart), bytes.subarray(keyStart, endOf(bytes, start))];
}

function mergeAll(runs: Generator<Entry, void>[]): Generator<Entry, void> {
  if (runs.length === 1) return runs[0];
  const half = runs.length >> 1;
  return merge(mergeAll(runs.slice(0, half)), mergeAll(runs.slice(half)));
}

function* merge(earlier: Generator<Entry, void>, later: Generator<Entry, void>): Generator<Entry, void> {
  let [left, right] = [earlier.next().value, later.next().value];
  while (left || right) {
    if (left && !(right && compareBytes(right[0], left[0]) < 0)) {
      yield left;
      left = earlier.next().value;
    } else {
      yield right as Entry;
      right = later.next().value;
    }
  }
}
