import { SECTOR_BYTES, writeFully, type Pager } from '@aulid/pager';
import type { Loss } from './crashes.ts';
import { readRange } from '../support/whole-file.ts';

/** A write, or without `bytes` a truncation to `offset`. */
interface Change {
  readonly offset: number;
  readonly bytes?: Uint8Array;
}

const ZEROS = new Uint8Array(SECTOR_BYTES);

const sectorStart = (offset: number): number => offset - (offset % SECTOR_BYTES);

/**
 * How a file differs from what its disk holds. The file itself plays the system's cache and takes every change
 * at once; this remembers enough to take them back. Sectors are named by their offsets.
 */
export class UnsyncedChanges {
  #diskLength: number;
  /** What the disk holds of each changed sector. */
  #diskSectors = new Map<number, Uint8Array>();
  #changes: Change[] = [];
  /** How many changes came before those. */
  #syncedCount = 0;
  /** Sectors that no sync will write until they are changed again. */
  #abandoned = new Set<number>();

  constructor(diskLength: number) {
    this.#diskLength = diskLength;
  }

  get isEmpty(): boolean {
    return this.#changes.length === 0 && this.#abandoned.size === 0;
  }

  clone(): UnsyncedChanges {
    const copy = new UnsyncedChanges(this.#diskLength);
    copy.#diskSectors = new Map(this.#diskSectors);
    copy.#changes = [...this.#changes];
    copy.#syncedCount = this.#syncedCount;
    copy.#abandoned = new Set(this.#abandoned);
    return copy;
  }

  write(pager: Pager, offset: number, bytes: Uint8Array): void {
    const end = offset + bytes.length;
    this.#preserve(pager, offset, end);
    writeFully(pager, offset, bytes);
    this.#changes.push({ offset, bytes: new Uint8Array(bytes) });
    for (let at = sectorStart(offset); at < end; at += SECTOR_BYTES) this.#abandoned.delete(at);
  }

  truncate(pager: Pager, length: number): void {
    this.#preserve(pager, length, this.#diskLength);
    pager.truncate(length);
    this.#changes.push({ offset: length });
    for (const at of this.#abandoned) if (at >= length) this.#abandoned.delete(at);
  }

  sync(pager: Pager): void {
    pager.sync();
    this.#diskLength = pager.length();
    this.#diskSectors = new Map([...this.#abandoned].map((at) => [at, this.#diskSectors.get(at) ?? ZEROS]));
    this.#syncedCount += this.#changes.length;
    this.#changes = [];
  }

  /** Names this moment, for `syncUpTo`. */
  mark(): number {
    return this.#syncedCount + this.#changes.length;
  }

  /** Like `sync`, for the changes before `mark` alone. */
  syncUpTo(pager: Pager, mark: number): void {
    if (mark === this.mark()) return this.sync(pager);
    const synced = this.#changes.splice(0, Math.max(0, mark - this.#syncedCount));
    this.#syncedCount += synced.length;
    for (const change of synced) this.#applyToDisk(change);
    // A later write may lie in a part that the disk has only now gained.
    for (const { offset, bytes } of this.#changes) {
      const end = Math.min(offset + (bytes?.length ?? 0), this.#diskLength);
      for (let at = sectorStart(offset); at < end; at += SECTOR_BYTES) {
        if (!this.#diskSectors.has(at)) this.#diskSectors.set(at, ZEROS);
      }
    }
  }

  /** Does as Linux does when a sync fails: the writes stay readable, but count as clean. */
  abandon(): void {
    for (const { offset, bytes } of this.#changes) {
      const end = offset + (bytes?.length ?? 0);
      for (let at = sectorStart(offset); bytes && at < end; at += SECTOR_BYTES) this.#abandoned.add(at);
    }
  }

  /** Leaves in the file what the disk holds after a power loss. This object is not used afterwards. */
  losePower(pager: Pager, loss: Loss): void {
    const lengths = [this.#diskLength, pager.length()];
    pager.truncate(this.#diskLength);
    for (const [at, sector] of this.#diskSectors) writeFully(pager, at, sector);
    pager.truncate(this.#diskLength);

    for (const { offset, bytes } of this.#changes) {
      if (bytes && loss.tears) tear(pager, offset, bytes, loss);
      else if (loss.random.chance(loss.rate)) continue;
      else if (bytes) writeFully(pager, offset, bytes);
      else pager.truncate(offset);
    }
    if (!loss.tears) return;
    // The length may lag behind the contents or run ahead, but only a truncation can cut synced bytes.
    lengths.push(pager.length());
    pager.truncate(lengths[loss.random.below(lengths.length)]);
  }

  #applyToDisk({ offset, bytes }: Change): void {
    if (bytes === undefined) {
      this.#diskLength = offset;
      for (const [at, sector] of this.#diskSectors) {
        if (at + SECTOR_BYTES > offset)
          this.#diskSectors.set(at, sector.slice().fill(0, Math.max(0, offset - at)));
      }
      return;
    }
    this.#diskLength = Math.max(this.#diskLength, offset + bytes.length);
    for (let at = sectorStart(offset); at < offset + bytes.length; at += SECTOR_BYTES) {
      const start = Math.max(at, offset);
      const sector = (this.#diskSectors.get(at) ?? ZEROS).slice();
      if (!this.#abandoned.has(at))
        sector.set(bytes.subarray(start - offset, at + SECTOR_BYTES - offset), start - at);
      this.#diskSectors.set(at, sector);
    }
  }

  #preserve(pager: Pager, start: number, end: number): void {
    const first = sectorStart(start);
    const limit = sectorStart(Math.min(end, this.#diskLength) + SECTOR_BYTES - 1);
    if (first >= limit) return;
    const old = readRange(pager, first, limit - first);
    for (let at = first; at < limit; at += SECTOR_BYTES) {
      if (!this.#diskSectors.has(at))
        this.#diskSectors.set(at, old.subarray(at - first, at - first + SECTOR_BYTES));
    }
  }
}

function tear(pager: Pager, offset: number, bytes: Uint8Array, { rate, garbles, random }: Loss): void {
  for (let at = sectorStart(offset); at < offset + bytes.length; at += SECTOR_BYTES) {
    const start = Math.max(at, offset);
    const piece = bytes.subarray(start - offset, at + SECTOR_BYTES - offset);
    if (!random.chance(rate)) writeFully(pager, start, piece);
    else if (garbles && random.chance(0.5)) writeFully(pager, start, random.bytes(piece.length));
  }
}
