import type { Pager } from './pager.ts';

/** A file's writes are counted by region. Distant regions share a count. */
const REGION_BYTES = 2 ** 16;
const REGION_COUNT = 256;

const regionOf = (offset: number): number => Math.floor(offset / REGION_BYTES) % REGION_COUNT;

/** The reads of one file that run in the background. The bytes of each stand in for a later read of the same place. */
export class AsyncReads {
  readonly writeCounts = new Uint32Array(REGION_COUNT);
  /** What the next read of its place is to return. */
  offered: AsyncRead | undefined;

  noteWrite(offset: number, length: number): void {
    for (let at = offset - (offset % REGION_BYTES); at < offset + length; at += REGION_BYTES)
      this.writeCounts[regionOf(at)]++;
  }

  takeOffered(offset: number): AsyncRead | undefined {
    const read = this.offered;
    if (read?.offset !== offset) return undefined;
    this.offered = undefined;
    return read;
  }
}

export class AsyncRead {
  readonly reads: AsyncReads;
  readonly offset: number;
  /** Never rejects. */
  readonly done: Promise<void>;
  isDone = false;
  readonly #bytes: Uint8Array;
  readonly #writeCount: number;
  #size = 0;
  #failure: { readonly error: unknown } | undefined;

  constructor(reads: AsyncReads, pager: Pager, offset: number, bytes: Uint8Array) {
    this.reads = reads;
    this.offset = offset;
    this.#bytes = bytes;
    this.#writeCount = reads.writeCounts[regionOf(offset)];
    this.done = this.#run(pager);
  }

  /** Whether this handle may have written there since the read began. */
  get isOutdated(): boolean {
    return this.reads.writeCounts[regionOf(this.offset)] !== this.#writeCount;
  }

  /** Returns or throws what a synchronous read would have. */
  copyTo(into: Uint8Array): number {
    if (this.#failure !== undefined) throw this.#failure.error;
    into.set(this.#bytes);
    return this.#size;
  }

  async #run(pager: Pager): Promise<void> {
    const read = pager.readAsync?.bind(pager) ?? pager.read.bind(pager);
    try {
      for (let last = 1; last > 0 && this.#size < this.#bytes.length; this.#size += last)
        last = await read(this.offset + this.#size, this.#bytes.subarray(this.#size));
    } catch (error) {
      this.#failure = { error };
    }
    this.isDone = true;
  }
}
