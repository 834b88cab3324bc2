import { closeSync, constants } from 'node:fs';
import {
  AulidError,
  checkOptions,
  cleaningUpOnError,
  oneOf,
  SECTOR_BYTES,
  type Backend,
  type FileRole,
  type OpenMode,
} from '@aulid/pager';
import { BufferSlots } from './buffer-slots.ts';
import { DirectPager, type Device } from './direct-pager.ts';
import { FileBackend } from '../file/file-backend.ts';
import { FilePager, type OpenFile } from '../file/file-pager.ts';
import { DeviceClock, LATENCY, latencyModel, type LatencyModel } from './latency.ts';
import { isSystemError } from '../support/system-error.ts';

export interface DirectOptions {
  /** `'native'` insists on `O_DIRECT` and `'emulated'` never uses it. By default it is used where it works. */
  mode?: 'native' | 'emulated' | undefined;
  /** The unit of transfer: a power of two from 512, the default, to 65,536. Raised if the device needs it. */
  blockSize?: number | undefined;
  /** The device that `simulatedMicroseconds` is reckoned for. */
  latency?: 'hdd' | 'ssd' | LatencyModel | undefined;
}

export interface DirectBackend extends Backend {
  /**
   * `'native'` if transfers bypass the system's cache through `O_DIRECT`, and `'emulated'` if they only have
   * that shape. Unless the option fixes it, it is `undefined` until a file has been opened.
   */
  readonly mode: 'native' | 'emulated' | undefined;
  readonly blockSize: number;
  /** The time that the `latency` model has charged so far, or 0 without one. Nothing really waits. */
  readonly simulatedMicroseconds: number;
}

const BUFFER_BYTES = 2 ** 20;
/** The buffer, and after it the slots. */
const MEMORY_BYTES = 3 * BUFFER_BYTES;
const WASM_PAGE_BYTES = 2 ** 16;

type MemoryConstructor = new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };

/** Absent under `node --jitless`. */
const WasmMemory = (globalThis as { WebAssembly?: { Memory: MemoryConstructor } }).WebAssembly?.Memory;

type Buffers = Pick<Device, 'buffer' | 'slots'>;

let alignedBuffers: Buffers | undefined;

/**
 * `O_DIRECT` needs a page-aligned buffer, and WebAssembly memory is the only one that JavaScript can have.
 * Each reserves gigabytes of address space, so all backends share one.
 */
function transferBuffers(native: boolean): Buffers {
  if (!native || !WasmMemory) return buffersIn(new ArrayBuffer(MEMORY_BYTES));
  const pages = MEMORY_BYTES / WASM_PAGE_BYTES;
  return (alignedBuffers ??= buffersIn(new WasmMemory({ initial: pages, maximum: pages }).buffer));
}

function buffersIn(memory: ArrayBuffer): Buffers {
  const slots = new BufferSlots(new Uint8Array(memory, BUFFER_BYTES));
  return { buffer: new Uint8Array(memory, 0, BUFFER_BYTES), slots };
}

class DirectFileBackend extends FileBackend implements DirectBackend {
  readonly #device: Device;
  #mode: DirectBackend['mode'];

  constructor(path: string | URL, { mode, blockSize = SECTOR_BYTES, latency }: DirectOptions) {
    super(path);
    this.#mode = mode;
    const clock = latency && new DeviceClock(latencyModel(latency));
    this.#device = { blockSize, clock, ...transferBuffers(mode !== 'emulated') };
  }

  get mode(): DirectBackend['mode'] {
    return this.#mode;
  }

  get blockSize(): number {
    return this.#device.blockSize;
  }

  get simulatedMicroseconds(): number {
    return this.#device.clock?.microseconds ?? 0;
  }

  protected override openPager(role: FileRole, mode: OpenMode): DirectPager | undefined {
    const file = this.#openDirect(role, mode);
    if (file === undefined) return undefined;
    const cached = cleaningUpOnError(
      () => (this.#mode === 'native' ? this.openFile(role, 'read', 0) : undefined),
      () => closeSync(file.descriptor),
    );
    return new DirectPager(file, role, this.#device, cached && new FilePager(cached));
  }

  #openDirect(file: FileRole, mode: OpenMode): OpenFile | undefined {
    if (this.#mode !== 'emulated' && WasmMemory && 'O_DIRECT' in constants) {
      try {
        const opened = this.openFile(file, mode, constants.O_DIRECT);
        if (opened !== undefined) this.#mode = 'native';
        return opened;
      } catch (error) {
        if (!isSystemError(error, 'EINVAL')) throw error;
      }
    }
    if (this.#mode === 'native') {
      throw new AulidError(
        'IO',
        `O_DIRECT is not available for ${this.name}. Leave out 'mode' to emulate it.`,
      );
    }
    this.#mode = 'emulated';
    return this.openFile(file, mode, 0);
  }
}

/**
 * Like `fileBackend`, with direct I/O: whole aligned blocks, no read-ahead, and no system cache where
 * `O_DIRECT` is available. The files are the same, and either backend opens them.
 */
export function directBackend(path: string | URL, options: DirectOptions = {}): DirectBackend {
  checkOptions('directBackend', options, {
    mode: oneOf('native', 'emulated'),
    blockSize: oneOf(512, 1024, 2048, 4096, 8192, 16384, 32768, 65536),
    latency: LATENCY,
  });
  return new DirectFileBackend(path, options);
}
