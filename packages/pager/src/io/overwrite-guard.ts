import { equalBytes } from '@aulid/platform';
import { hasCode } from '../support/errors.ts';
import type { Pager } from './pager.ts';
import { writeFully } from './transfers.ts';

/** The start of page 1: the checksum, number and salt of the checkpointed commit, and the file's id. */
const STAMP_BYTES = 64;

/** A file with more pages than this shares the entries among them, which keeps the table within 1 MiB. */
const MAX_KNOWN_PAGES = 2 ** 18;

/** Within a burst of writes, one check in this time is enough: copying a file takes longer. */
const WRITE_CHECK_MILLISECONDS = 0.04;

const NO_PAGES = new Int32Array(0);

/**
 * Notices that another program has written over an open data file, as `cp` does. A page's checksum cannot show
 * that: the pages of a backup of the same index are all valid.
 *
 * The start of page 1 serves as a stamp, since it differs between any two files and any two checkpoints. A page
 * is trusted if the stamp is still the expected one after the page was read. One look at the stamp covers all the
 * pages before it, so an operation calls `confirm` once, before anything that it has read is returned or written. The
 * guard also remembers the checksum of each page, and needs no look for one that it has seen before.
 */
export class OverwriteGuard {
  /** Whether a page has been read that is not yet known to be this file's. */
  hasUnconfirmedReads = false;
  readonly #file: Pick<Pager, 'read'>;
  readonly #pageSize: number;
  readonly #pageShift: number;
  readonly #onChange: () => void;
  readonly #expected = new Uint8Array(STAMP_BYTES);
  readonly #found = new Uint8Array(STAMP_BYTES);
  #checksums = NO_PAGES;
  #checkedAt = -Infinity;
  #refusal: { error: unknown } | undefined;

  /** `onChange` is called when the stamp has changed. It throws, unless the file is still the same one. */
  constructor(file: Pick<Pager, 'read'>, pageSize: number, onChange: () => void) {
    this.#file = file;
    this.#pageSize = pageSize;
    this.#pageShift = Math.log2(pageSize);
    this.#onChange = onChange;
    this.#readStamp(this.#expected);
  }

  hasChanged(): boolean {
    return !equalBytes(this.#readStamp(this.#found), this.#expected);
  }

  check(): void {
    if (!this.hasChanged()) return;
    this.#onChange();
    this.#expected.set(this.#found);
  }

  /** Throws unless the pages read so far are this file's. Once one may not be, it throws until `forgetPages`. */
  confirm(): void {
    if (!this.hasUnconfirmedReads) return;
    if (this.#refusal !== undefined) throw this.#refusal.error;
    try {
      this.check();
    } catch (error) {
      if (!hasCode(error, 'IO')) this.#refusal = { error };
      throw error;
    }
    this.hasUnconfirmedReads = false;
  }

  /** Expects the stamp that `hasChanged` last found, for a reader that has moved on to that state of the file. */
  acceptChange(): void {
    this.#expected.set(this.#found);
    this.forgetPages();
  }

  /** The caller must drop any unconfirmed pages that it has kept. */
  forgetPages(): void {
    this.#checksums = NO_PAGES;
    this.hasUnconfirmedReads = false;
    this.#refusal = undefined;
  }

  /** Pages 0 and 1 pass unchecked: they are read to find out what the file is. */
  afterRead(offset: number, bytes: Uint8Array, size: number): void {
    const page = offset / this.#pageSize;
    if (page < 2) return;
    const isOnePage = size === this.#pageSize;
    if (isOnePage && this.#checksums[page & (MAX_KNOWN_PAGES - 1)] === (checksumAt(bytes, 0) | 1)) return;
    this.hasUnconfirmedReads = true;
    this.#remember(page, bytes, size);
  }

  write(pager: Pager, offset: number, bytes: Uint8Array): void {
    if (this.hasUnconfirmedReads) {
      this.confirm();
    } else if (performance.now() - this.#checkedAt > WRITE_CHECK_MILLISECONDS) {
      this.check();
      this.#checkedAt = performance.now();
    }
    const page = offset / this.#pageSize;
    this.#remember(page, bytes, bytes.length);
    try {
      writeFully(pager, offset, bytes);
    } finally {
      if (page < 2) this.#readStamp(this.#expected);
    }
  }

  /** The lowest bit of an entry is set, so that no checksum matches an empty one. */
  #remember(firstPage: number, bytes: Uint8Array, size: number): void {
    for (let at = 0; at + this.#pageSize <= size; at += this.#pageSize) {
      const entry = (firstPage + (at >> this.#pageShift)) & (MAX_KNOWN_PAGES - 1);
      if (entry >= this.#checksums.length) {
        const larger = new Int32Array(2 ** (32 - Math.clz32(entry)));
        larger.set(this.#checksums);
        this.#checksums = larger;
      }
      this.#checksums[entry] = checksumAt(bytes, at) | 1;
    }
  }

  #readStamp(into: Uint8Array): Uint8Array {
    const size = this.#file.read(this.#pageSize, into);
    return size < STAMP_BYTES ? into.fill(0, size) : into;
  }
}

/** Every page begins with its checksum. */
function checksumAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}
