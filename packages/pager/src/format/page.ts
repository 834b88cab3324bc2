import { bytesOver } from '@aulid/platform';
import type { Checksum } from '../checksum/checksum.ts';
import { ADD_TO_EACH, MOVE, SET, ZERO } from './delta.ts';

/** Bytes 0 to 15 of a page are the store's: checksum, page number, commit and kind. */
const CHECKSUM_WORD = 0;
const NUMBER_WORD = 1;
export const NUMBER_OFFSET = 4 * NUMBER_WORD;
const COMMIT_WORD = 2;
/** The commit's upper 16 bits, and above them the kind. */
const KIND_WORD = 3;

/** The store's own page kinds. A structure's kinds run from `FIRST_STRUCTURE_KIND` to 255. */
export const COMMIT_KIND = 1;
export const FREE_MAP_KIND = 2;
export const FIRST_STRUCTURE_KIND = 16;

/** Page 0 is the file header and page 1 the checkpointed commit record, so 0 can stand for "no page". */
export const RECORD_PAGE = 1;
/** Where a version with four header pages keeps copies of the first two. */
export const HEADER_COPY_PAGE = 2;
export const RECORD_COPY_PAGE = 3;
export const MAX_PAGE_COUNT = 2 ** 31 - 1;

const NO_PAGE = -1;
export const NO_ID = -1;
/** All but the top bit of two 16-bit numbers. */
const LOW_BITS = 0x7fff_7fff;

/**
 * A page in memory. Bytes from 16 on belong to the structure that created it.
 *
 * `bytes` and `view` cover the page alone. `words` and `longs` cover the whole slab that it lies in, from
 * `base` and `base / 2`: sharing them spares a hot path the cache miss of a view for each page.
 */
export interface Page {
  /** Changes when the frame is reused, which tells a holder that the contents are another page's now. */
  readonly number: number;
  readonly kind: number;
  readonly base: number;
  readonly words: Uint32Array;
  readonly longs: BigUint64Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The page's 32-bit word at `index`. */
  word(index: number): number;
  setWord(index: number, value: number): void;

  /**
   * The whole slab again, in which the page starts at byte `4 * base`. At least 8 bytes follow its last page.
   * @internal
   */
  readonly slabBytes: Uint8Array;
  /** @internal */
  readonly slabView: DataView;

  // The changes that the log can hold in place of the page: see `Pages.patch`. Offsets count from the page's start.

  /**
   * Copies `length` bytes within the page. The two ranges may overlap.
   * @internal
   */
  move(to: number, from: number, length: number): void;
  /** @internal */
  zero(offset: number, length: number): void;
  /**
   * Adds `amount`, modulo 2^16, to `count` 16-bit numbers that lie `stride` bytes apart.
   * @internal
   */
  addToEach(offset: number, count: number, stride: number, amount: number): void;
  /**
   * Declares that the caller has just written these bytes.
   * @internal
   */
  declareSet(offset: number, length: number): void;
}

/** One allocation that holds many frames. */
export interface Slab {
  readonly words: Uint32Array;
  readonly longs: BigUint64Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/**
 * A large allocation starts 16 bytes into a memory page, and some AMD processors take several times as long to
 * copy a file's page to there. This lead puts the frames on cache lines.
 */
const SLAB_LEAD_BYTES = 48;
/** Lets a narrow field at the end of a page be read by one wide load. */
const SLAB_TRAIL_BYTES = 8;

export function allocateSlab(byteLength: number): Slab {
  const buffer = new ArrayBuffer(SLAB_LEAD_BYTES + byteLength + SLAB_TRAIL_BYTES);
  return {
    words: new Uint32Array(buffer, SLAB_LEAD_BYTES, byteLength / 4),
    longs: new BigUint64Array(buffer, SLAB_LEAD_BYTES, byteLength / 8),
    bytes: bytesOver(buffer, SLAB_LEAD_BYTES),
    view: new DataView(buffer, SLAB_LEAD_BYTES),
  };
}

/** Records the changes to a patched page. `type` and the numbers are as `encodeChange` takes them. */
export interface ChangeRecorder {
  record(frame: Frame, type: number, offset: number, length: number, operand: number, amount: number): void;
}

/** Looking this up on each call would add a third to a move's time. */
const { copyWithin } = Uint8Array.prototype;

const NO_SLAB = allocateSlab(0);
const NO_BYTES = new Uint8Array(0);

/** The room for one page, with what the pool and the journal keep on it. */
export class Frame implements Page {
  number = NO_PAGE;
  kind = 0;
  /** Stands for the frame in its pool's `EvictionOrder`. */
  id = NO_ID;
  readonly base: number;
  words: Uint32Array;
  longs: BigUint64Array;
  slabBytes: Uint8Array;
  slabView: DataView;
  /** The pool's clock at the last use, until the pool first evicts. */
  usedAt = 0;
  nextInBucket: Frame | undefined = undefined;
  /** The frame's place in the pool's list of dirty frames, or -1 while it is clean. */
  dirtyIndex = -1;
  /** Set by `Pages.patch`, unless the page is to be logged whole. */
  recorder: ChangeRecorder | undefined = undefined;
  bytes: Uint8Array;
  view: DataView;

  constructor(pageSize: number, slab: Slab = allocateSlab(pageSize), byteOffset = 0) {
    this.base = byteOffset / 4;
    this.words = slab.words;
    this.longs = slab.longs;
    this.slabBytes = slab.bytes;
    this.slabView = slab.view;
    this.bytes = new Uint8Array(slab.words.buffer, SLAB_LEAD_BYTES + byteOffset, pageSize);
    this.view = new DataView(slab.words.buffer, SLAB_LEAD_BYTES + byteOffset, pageSize);
  }

  word(index: number): number {
    return this.words[this.base + index];
  }

  setWord(index: number, value: number): void {
    this.words[this.base + index] = value;
  }

  move(to: number, from: number, length: number): void {
    const start = 4 * this.base;
    copyWithin.call(this.slabBytes, start + to, start + from, start + from + length);
    this.recorder?.record(this, MOVE, to, length, from, 0);
  }

  zero(offset: number, length: number): void {
    this.bytes.fill(0, offset, offset + length);
    this.recorder?.record(this, ZERO, offset, length, 0, 0);
  }

  addToEach(offset: number, count: number, stride: number, amount: number): void {
    const view = this.slabView;
    let at = 4 * this.base + offset;
    const end = (at + count * stride) | 0;
    // Adds to two 16-bit numbers at once. Their top bits are added separately, so that no carry crosses between them.
    const amounts = (amount << 16) | (amount & 0xffff);
    const lowAmounts = amounts & LOW_BITS;
    for (const pairsEnd = stride === 2 ? (end - 2) | 0 : at; at < pairsEnd; at = (at + 4) | 0) {
      const pair = view.getInt32(at, true);
      const sums = (((pair & LOW_BITS) + lowAmounts) | 0) ^ ((pair ^ amounts) & ~LOW_BITS);
      view.setInt32(at, sums, true);
    }
    for (; at < end; at = (at + stride) | 0) {
      const sum = view.getUint16(at, true) + amount;
      view.setUint16(at, sum, true);
    }
    this.recorder?.record(this, ADD_TO_EACH, offset, count, stride, amount);
  }

  declareSet(offset: number, length: number): void {
    this.recorder?.record(this, SET, offset, length, 0, 0);
  }

  get checksum(): number {
    return this.word(CHECKSUM_WORD);
  }

  /** The commit that wrote the page, as of the last `seal` or `unseal`. */
  get commit(): number {
    return (this.word(KIND_WORD) & 0xffff) * 2 ** 32 + this.word(COMMIT_WORD);
  }

  /** Makes this an all-zero page. */
  reset(number: number, kind: number): void {
    this.bytes.fill(0);
    this.number = number;
    this.kind = kind;
  }

  /** Marks the contents as no page's, before they are overwritten. */
  vacate(): void {
    this.number = NO_PAGE;
    this.recorder = undefined;
  }

  /** Drops its references to the slab and to other frames, so that they can be collected. It is not used again. */
  retire(): void {
    this.vacate();
    this.nextInBucket = undefined;
    this.words = NO_SLAB.words;
    this.longs = NO_SLAB.longs;
    this.slabBytes = NO_SLAB.bytes;
    this.slabView = this.view = NO_SLAB.view;
    this.bytes = NO_BYTES;
  }

  /** Writes the header, ready for the disk. */
  seal(commit: number, checksum: Checksum): void {
    this.setWord(NUMBER_WORD, this.number);
    this.setWord(COMMIT_WORD, commit >>> 0);
    this.setWord(KIND_WORD, (this.kind << 16) | Math.floor(commit / 2 ** 32));
    this.setWord(CHECKSUM_WORD, checksum.of(this.bytes, NUMBER_OFFSET));
  }

  /** Takes `number` and `kind` from bytes just read. Returns false if they fail their checksum. */
  unseal(checksum: Checksum): boolean {
    this.vacate();
    if (this.checksum !== checksum.of(this.bytes, NUMBER_OFFSET)) return false;
    this.number = this.word(NUMBER_WORD);
    this.kind = (this.word(KIND_WORD) >> 16) & 0xff;
    return true;
  }
}

/** A page as it is now, in memory of its own that outlasts any release. */
export function copyOfPage({ number, kind, bytes }: Page): Page {
  const copy = new Frame(bytes.length);
  copy.reset(number, kind);
  copy.bytes.set(bytes);
  return copy;
}
