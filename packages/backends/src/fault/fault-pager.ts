import { SECTOR_BYTES, type FileRole, type FileWatch, type Pager } from '@aulid/pager';
import { inNextTurn } from '@aulid/platform';
import { failIfDue, InjectedError, isFailure, type FaultKind, type Operation } from './faults.ts';
import type { Random } from '../support/random.ts';
import type { UnsyncedChanges } from './unsynced-changes.ts';

/** What a pager needs of its fault backend. */
export interface FaultSource {
  readonly random: Random;
  /** Counts an operation and names the fault that strikes it. Throws if that is a crash. */
  strike(operation: Operation): FaultKind | undefined;
  /** The pagers that a crash must cut off. */
  readonly pagers: Set<FaultPager>;
}

export function crashedError(): Error {
  return new InjectedError('EIO', 'the simulated process has crashed');
}

export class FaultPager implements Pager {
  readonly watch: FileWatch | undefined;
  readonly #inner: Pager;
  readonly #file: FileRole;
  readonly #changes: UnsyncedChanges;
  readonly #source: FaultSource;

  constructor(inner: Pager, file: FileRole, changes: UnsyncedChanges, source: FaultSource) {
    this.watch = inner.watch;
    this.#inner = inner;
    this.#file = file;
    this.#changes = changes;
    this.#source = source;
    source.pagers.add(this);
  }

  read(offset: number, into: Uint8Array): number {
    const kind = this.#attempt({ type: 'read', file: this.#file, offset, size: into.length });
    if (kind === undefined) return this.#inner.read(offset, into);
    const part = into.subarray(0, this.#sizeUnder(kind, into.length));
    const size = this.#inner.read(this.#offsetUnder(kind, offset, into.length), part);
    if (kind === 'bit-flip') this.#flipBit(into.subarray(0, size));
    return size;
  }

  /** Takes effect, and meets its fault, on the next turn of the event loop. */
  async readAsync(offset: number, into: Uint8Array): Promise<number> {
    await new Promise<void>(inNextTurn);
    return this.read(offset, into);
  }

  write(offset: number, bytes: Uint8Array): number {
    const operation: Operation = { type: 'write', file: this.#file, offset, size: bytes.length };
    const kind = this.#strike(operation);
    let part = kind === undefined ? bytes : bytes.subarray(0, this.#sizeUnder(kind, bytes.length));
    if (kind === 'bit-flip') this.#flipBit((part = new Uint8Array(part)));
    if (part.length > 0)
      this.#changes.write(this.#inner, this.#offsetUnder(kind, offset, bytes.length), part);
    failIfDue(kind, operation);
    return part.length;
  }

  length(): number {
    this.#attempt({ type: 'length', file: this.#file });
    return this.#inner.length();
  }

  truncate(length: number): void {
    this.#attempt({ type: 'truncate', file: this.#file, offset: length });
    this.#changes.truncate(this.#inner, length);
  }

  sync(): void {
    this.#attemptSync();
    this.#changes.sync(this.#inner);
  }

  /** Takes effect, and meets its fault, on the next turn of the event loop. It covers no write that came between. */
  async syncAsync(): Promise<void> {
    const mark = this.#changes.mark();
    await new Promise<void>(inNextTurn);
    this.#attemptSync();
    this.#changes.syncUpTo(this.#inner, mark);
  }

  close(): void {
    if (!this.#source.pagers.has(this)) return;
    try {
      this.#attempt({ type: 'close', file: this.#file });
    } finally {
      this.cutOff();
    }
  }

  /** Closes the pager behind its user's back. */
  cutOff(): void {
    if (this.#source.pagers.delete(this)) this.#inner.close();
  }

  #strike(operation: Operation): FaultKind | undefined {
    if (!this.#source.pagers.has(this)) throw crashedError();
    return this.#source.strike(operation);
  }

  #attemptSync(): void {
    const operation: Operation = { type: 'sync', file: this.#file };
    const kind = this.#strike(operation);
    if (kind !== undefined) this.#changes.abandon();
    failIfDue(kind, operation);
  }

  /** For operations that fail before they have any effect. */
  #attempt(operation: Operation): FaultKind | undefined {
    const kind = this.#strike(operation);
    failIfDue(kind, operation);
    return kind;
  }

  #sizeUnder(kind: FaultKind, size: number): number {
    const { random } = this.#source;
    if (kind === 'stall') return 0;
    if (kind === 'short') return Math.min(size, 1 + random.below(size - 1));
    return isFailure(kind) ? SECTOR_BYTES * random.below(size / SECTOR_BYTES) : size;
  }

  /** A misdirected transfer hits another place of its own size, within the file if there is one. */
  #offsetUnder(kind: FaultKind | undefined, offset: number, size: number): number {
    if (kind !== 'misdirect' || size === 0) return offset;
    const otherPlaces = Math.max(1, Math.floor(this.#inner.length() / size) - 1);
    const other = size * this.#source.random.below(otherPlaces);
    return other < offset ? other : other + size;
  }

  #flipBit(bytes: Uint8Array): void {
    const bit = this.#source.random.below(8 * bytes.length);
    bytes[Math.floor(bit / 8)] ^= 1 << (bit % 8);
  }
}
