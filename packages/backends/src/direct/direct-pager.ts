import { runAll, type FileRole } from '@aulid/pager';
import { FilePager, type OpenFile } from '../file/file-pager.ts';
import { MAX_BLOCK_BYTES, type BufferSlots } from './buffer-slots.ts';
import type { DeviceClock } from './latency.ts';
import { isSystemError } from '../support/system-error.ts';

/** What the pagers of one direct backend share. */
export interface Device {
  blockSize: number;
  readonly clock: DeviceClock | undefined;
  /** Every transfer passes through here. Its length is a multiple of any block size. */
  readonly buffer: Uint8Array;
  /** The same for `readAsync`. */
  readonly slots: BufferSlots;
}

/** Moves whole, aligned blocks and no more of them than a request covers. */
export class DirectPager extends FilePager {
  readonly #file: FileRole;
  readonly #device: Device;
  /** The same file through the system's cache, so that a peek costs no transfer. */
  readonly #cached: FilePager | undefined;

  constructor(file: OpenFile, role: FileRole, device: Device, cached: FilePager | undefined) {
    super(file);
    this.#file = role;
    this.#device = device;
    this.#cached = cached;
  }

  override peek(offset: number, into: Uint8Array): number {
    return this.#cached ? this.#cached.peek(offset, into) : super.peek(offset, into);
  }

  override close(): void {
    runAll(
      () => super.close(),
      () => this.#cached?.close(),
    );
  }

  override read(offset: number, into: Uint8Array): number {
    return this.#inBlocks(offset, into.length, (start, blocks) => {
      return copyOut(blocks.subarray(offset - start, this.#readBlocks(start, blocks)), into);
    });
  }

  override async readAsync(offset: number, into: Uint8Array): Promise<number> {
    const { blockSize, slots, clock } = this.#device;
    const start = offset - (offset % blockSize);
    const end = Math.ceil((offset + into.length) / blockSize) * blockSize;
    const slot = await slots.take();
    try {
      const blocks = slot.subarray(0, end - start);
      const size = await super.readAsync(start, blocks);
      clock?.transfer(this.#file, start, blocks.length);
      return copyOut(blocks.subarray(offset - start, size), into);
    } catch (error) {
      // `read` finds the size of block that the device needs.
      if (isSystemError(error, 'EINVAL')) return this.read(offset, into);
      throw error;
    } finally {
      slots.giveBack(slot);
    }
  }

  override write(offset: number, bytes: Uint8Array): number {
    return this.#inBlocks(offset, bytes.length, (start, blocks) => {
      const lead = offset - start;
      const size = Math.min(bytes.length, blocks.length - lead);
      const present = size === blocks.length ? size : this.#readBlocks(start, blocks.fill(0));
      blocks.set(bytes.subarray(0, size), lead);
      const written = super.write(start, blocks);
      this.#device.clock?.transfer(this.#file, start, blocks.length);
      // Padding in the last block must not lengthen the file.
      const end = Math.max(present, lead + size);
      if (written > end) this.truncate(start + end);
      return Math.max(0, Math.min(size, written - lead));
    });
  }

  override sync(): void {
    super.sync();
    this.#device.clock?.sync();
  }

  override async syncAsync(): Promise<void> {
    await super.syncAsync();
    this.#device.clock?.sync();
  }

  /** A simulated delay blocks the thread, so nothing could run during it. */
  override get syncMilliseconds(): number | undefined {
    return this.#device.clock === undefined ? super.syncMilliseconds : undefined;
  }

  #readBlocks(start: number, blocks: Uint8Array): number {
    const size = super.read(start, blocks);
    this.#device.clock?.transfer(this.#file, start, blocks.length);
    return size;
  }

  /** Runs `transfer` on the blocks that cover a range, or on as many as the buffer holds. */
  #inBlocks(offset: number, size: number, transfer: (start: number, blocks: Uint8Array) => number): number {
    const device = this.#device;
    for (; ; device.blockSize *= 2) {
      const start = offset - (offset % device.blockSize);
      const end = Math.ceil((offset + size) / device.blockSize) * device.blockSize;
      try {
        return transfer(start, device.buffer.subarray(0, end - start));
      } catch (error) {
        // Node.js cannot ask for a device's block size: it shows only in the refusal of a smaller one.
        if (!isSystemError(error, 'EINVAL') || device.blockSize === MAX_BLOCK_BYTES) throw error;
      }
    }
  }
}

function copyOut(found: Uint8Array, into: Uint8Array): number {
  into.set(found.subarray(0, into.length));
  return Math.min(found.length, into.length);
}
