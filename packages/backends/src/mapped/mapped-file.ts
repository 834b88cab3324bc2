import { claimedLength, MapClaim, type ClaimedFile } from '../file/map-claims.ts';
import type { MapFile, MemoryMap } from './memory-map.ts';

/** A file is mapped in windows, as they are needed. Each reaches past the file's end, so growth needs no new one. */
const WINDOW_BYTES = 2 ** 28;
/** A handle that reads only the file's header claims nothing. */
const HEADER_BYTES = 16 * 1024;
/** A claim costs as much as hundreds of reads. So it is renewed only after that many have fallen outside it. */
const READS_BETWEEN_CLAIMS = 256;

/** Looking this up on each call is slow. */
const { set } = Uint8Array.prototype;

/** Copies from a data file's mapping, as far as a claim keeps that safe. */
export class MappedFile {
  readonly #file: ClaimedFile;
  readonly #mapFile: MapFile;
  readonly #onRefusal: () => void;
  readonly #windows: (MemoryMap | undefined)[] = [];
  #claim: MapClaim | undefined;
  #readsUntilClaim = 1;

  constructor(file: ClaimedFile, mapFile: MapFile, onRefusal: () => void) {
    this.#file = file;
    this.#mapFile = mapFile;
    this.#onRefusal = onRefusal;
  }

  /** Fills `into`, or returns false if these bytes must be read from the file. */
  copy(offset: number, into: Uint8Array): boolean {
    const end = offset + into.length;
    if (end > (this.#claim?.length ?? 0) && !this.#claimUpTo(end)) return false;
    const index = Math.floor(offset / WINDOW_BYTES);
    const at = offset - index * WINDOW_BYTES;
    const window = this.#windows[index] ?? this.#map(index);
    if (window === undefined || at + into.length > WINDOW_BYTES) return false;
    set.call(into, new Uint8Array(window.buffer, at, into.length));
    return true;
  }

  close(): void {
    this.#readsUntilClaim = Infinity;
    for (const window of this.#windows.splice(0)) window?.unmap();
    this.#claim?.release();
  }

  #claimUpTo(end: number): boolean {
    if (end <= HEADER_BYTES || --this.#readsUntilClaim > 0) return false;
    this.#readsUntilClaim = READS_BETWEEN_CLAIMS;
    let claim;
    try {
      // Clears away the claims of killed processes, which would pile up beside a file that never shrinks.
      if (this.#claim === undefined) claimedLength(this.#file);
      claim = MapClaim.take(this.#file);
    } catch {
      // The disk may be full, or the descriptors used up. A plain read needs neither.
      claim = 'refused' as const;
    }
    if (claim === 'refused') this.#giveUp();
    if (typeof claim === 'string') return false;
    const earlier = this.#claim;
    this.#claim = claim;
    earlier?.release();
    return end <= claim.length;
  }

  #map(index: number): MemoryMap | undefined {
    const window = this.#mapFile(this.#file.descriptor, index * WINDOW_BYTES, WINDOW_BYTES);
    if (window === undefined) this.#giveUp();
    else this.#windows[index] = window;
    return window;
  }

  #giveUp(): void {
    this.close();
    this.#onRefusal();
  }
}
