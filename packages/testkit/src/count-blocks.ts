import { passOn } from '@aulid/backends';
import {
  AulidError,
  BACKEND,
  checkValue,
  FUNCTION,
  SECTOR_BYTES,
  type Backend,
  type FileRole,
  type FileWatch,
  type Pager,
} from '@aulid/pager';

/** One page read or written, or one sync. Part of a page, such as a small commit in version 2's log, counts as one. */
export type BlockAccess =
  | { operation: 'read' | 'write'; file: FileRole; page: number }
  | { operation: 'sync'; file: FileRole; page?: undefined };

export interface Measurement<T> {
  /** What the action returned. */
  result: T;
  /** Pages read, from the data and the log together. */
  reads: number;
  /** Pages written, to the data and the log together. */
  writes: number;
  syncs: number;
  /**
   * Reads of a real file that are not among `reads`. Most are 64 bytes long, and check that no other program has written
   * over the file. The field is not enumerable, because a writer's checks depend on the clock.
   */
  readonly peeks: number;
  /** Every access, in order. */
  trace: BlockAccess[];
}

export interface CountingBackend extends Backend {
  /** Runs `action`, which must be synchronous, and reports the I/O that it caused. Calls may nest. */
  measure<T>(action: () => T): Measurement<T>;
  /** Reports all I/O until the promise of `action` has resolved, whatever caused it. */
  measureAsync<T>(action: () => Promise<T>): Promise<Measurement<T>>;
}

/** Both files state the page size as a little-endian u32 at this offset. */
const PAGE_SIZE_OFFSET = 12;
const PAGE_SIZE_END = PAGE_SIZE_OFFSET + 4;

function notSynchronous(): AulidError {
  return new AulidError(
    'MISUSE',
    'measure counts only what happens before its action returns, so the action cannot be async, ' +
      'be a generator or return a promise. Use measureAsync for that.',
  );
}

/** How far the meter's counts had got when a measurement began. */
interface Start {
  readonly accesses: number;
  readonly peeks: number;
}

class Meter {
  peeks = 0;
  /** The measurements under way, and the accesses since there was none. */
  #measurements = 0;
  #trace: BlockAccess[] = [];
  readonly #pageSizes = { data: new DataView(new ArrayBuffer(4)), log: new DataView(new ArrayBuffer(4)) };

  measure<T>(action: () => T): Measurement<T> {
    checkValue('The argument of measure', action, FUNCTION);
    if (Object.prototype.toString.call(action) !== '[object Function]') throw notSynchronous();
    const start = this.#begin();
    try {
      const result = action();
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw notSynchronous();
      return this.#report(result, start);
    } finally {
      this.#end();
    }
  }

  async measureAsync<T>(action: () => Promise<T>): Promise<Measurement<T>> {
    checkValue('The argument of measureAsync', action, FUNCTION);
    const start = this.#begin();
    try {
      return this.#report(await action(), start);
    } finally {
      this.#end();
    }
  }

  /** `skipped` is how much of the transfer had moved before this call, which resumes it. */
  transferred(
    operation: 'read' | 'write',
    file: FileRole,
    offset: number,
    bytes: Uint8Array,
    size: number,
    skipped: number,
  ): void {
    const end = offset + size;
    for (let at = Math.max(offset, PAGE_SIZE_OFFSET); at < Math.min(end, PAGE_SIZE_END); at++) {
      this.#pageSizes[file].setUint8(at - PAGE_SIZE_OFFSET, bytes[at - offset]);
    }
    if (this.#measurements === 0) return;
    const pageSize = Math.max(this.#pageSizes[file].getUint32(0, true), SECTOR_BYTES);
    // A transfer counts a page for each `pageSize` bytes that it has begun to move.
    for (let at = offset - skipped + Math.ceil(skipped / pageSize) * pageSize; at < end; at += pageSize) {
      this.#trace.push({ operation, file, page: Math.floor(at / pageSize) });
    }
  }

  synced(file: FileRole): void {
    if (this.#measurements > 0) this.#trace.push({ operation: 'sync', file });
  }

  #begin(): Start {
    this.#measurements++;
    return { accesses: this.#trace.length, peeks: this.peeks };
  }

  #end(): void {
    if (--this.#measurements === 0) this.#trace = [];
  }

  #report<T>(result: T, start: Start): Measurement<T> {
    const trace = this.#trace.slice(start.accesses);
    const counts = { read: 0, write: 0, sync: 0 };
    for (const { operation } of trace) counts[operation]++;
    const measurement = { result, reads: counts.read, writes: counts.write, syncs: counts.sync, trace };
    return Object.defineProperty(measurement as Measurement<T>, 'peeks', { value: this.peeks - start.peeks });
  }
}

function meteredPager(pager: Pager, file: FileRole, meter: Meter): Pager {
  /** The transfer that the last call left short, if it did. */
  let short: { operation: 'read' | 'write'; start: number; reached: number; end: number } | undefined;
  const count = (operation: 'read' | 'write', offset: number, bytes: Uint8Array, size: number): number => {
    const end = offset + bytes.length;
    const resumes = short?.operation === operation && short.reached === offset && short.end === end;
    const start = short && resumes ? short.start : offset;
    short = size > 0 && size < bytes.length ? { operation, start, reached: offset + size, end } : undefined;
    meter.transferred(operation, file, offset, bytes, size, offset - start);
    return size;
  };
  return {
    read: (offset, into) => count('read', offset, into, pager.read(offset, into)),
    write: (offset, bytes) => count('write', offset, bytes, pager.write(offset, bytes)),
    async syncAsync() {
      await (pager.syncAsync === undefined ? pager.sync() : pager.syncAsync());
      meter.synced(file);
    },
    reserve: pager.reserve?.bind(pager),
    sync() {
      pager.sync();
      meter.synced(file);
    },
    length: () => pager.length(),
    truncate: (length) => pager.truncate(length),
    close: () => pager.close(),
    watch: pager.watch && meteredWatch(pager.watch, meter),
  };
}

function meteredWatch(watch: FileWatch, meter: Meter): FileWatch {
  return {
    status: () => watch.status(),
    peek: (offset, into) => (meter.peeks++, watch.peek(offset, into)),
    freeBytes: () => watch.freeBytes?.() ?? Infinity,
    path: watch.path?.bind(watch),
    shelf: watch.shelf,
  };
}

/**
 * Wraps a backend to count the pages that reach it. Open an index on the result, with `poolPages: 0` to see
 * every page that an operation needs, and call `measure`.
 */
export function countBlocks(backend: Backend): CountingBackend {
  checkValue('The argument of countBlocks', backend, BACKEND);
  const meter = new Meter();
  return {
    ...passOn(backend),
    open(file, mode) {
      const pager = backend.open(file, mode);
      return pager && meteredPager(pager, file, meter);
    },
    measure: (action) => meter.measure(action),
    measureAsync: (action) => meter.measureAsync(action),
  };
}
