import {
  AulidError,
  BACKEND,
  checkValue,
  FUNCTION,
  SECTOR_BYTES,
  type Backend,
  type FileRole,
  type Pager,
} from '@aulid/pager';

/** One page read or written, or one sync. */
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
  /** Every access, in order. */
  trace: BlockAccess[];
}

export interface CountingBackend extends Backend {
  /** Runs `action`, which must be synchronous, and reports the I/O that it caused. Calls may nest. */
  measure<T>(action: () => T): Measurement<T>;
}

/** Both files state the page size as a little-endian u32 at this offset. */
const PAGE_SIZE_OFFSET = 12;
const PAGE_SIZE_END = PAGE_SIZE_OFFSET + 4;

function notSynchronous(): AulidError {
  return new AulidError(
    'MISUSE',
    'measure counts only what happens before its action returns, so the action cannot be async, ' +
      'be a generator or return a promise.',
  );
}

class Meter {
  /** Present only while a measurement is under way. */
  #trace: BlockAccess[] | undefined;
  readonly #pageSizes = { data: new DataView(new ArrayBuffer(4)), log: new DataView(new ArrayBuffer(4)) };

  measure<T>(action: () => T): Measurement<T> {
    checkValue('The argument of measure', action, FUNCTION);
    if (Object.prototype.toString.call(action) !== '[object Function]') throw notSynchronous();
    const outer = this.#trace;
    const accesses = (this.#trace = outer ?? []);
    const start = accesses.length;
    try {
      const result = action();
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw notSynchronous();
      const trace = accesses.slice(start);
      const counts = { read: 0, write: 0, sync: 0 };
      for (const { operation } of trace) counts[operation]++;
      return { result, reads: counts.read, writes: counts.write, syncs: counts.sync, trace };
    } finally {
      this.#trace = outer;
    }
  }

  /** A page counts when its first byte moves, so resuming a short transfer does not count it again. */
  transferred(
    operation: 'read' | 'write',
    file: FileRole,
    offset: number,
    bytes: Uint8Array,
    size: number,
  ): void {
    const end = offset + size;
    for (let at = Math.max(offset, PAGE_SIZE_OFFSET); at < Math.min(end, PAGE_SIZE_END); at++) {
      this.#pageSizes[file].setUint8(at - PAGE_SIZE_OFFSET, bytes[at - offset]);
    }
    if (!this.#trace) return;
    const pageSize = Math.max(this.#pageSizes[file].getUint32(0, true), SECTOR_BYTES);
    for (let page = Math.ceil(offset / pageSize); page * pageSize < end; page++) {
      this.#trace.push({ operation, file, page });
    }
  }

  synced(file: FileRole): void {
    this.#trace?.push({ operation: 'sync', file });
  }
}

function meteredPager(pager: Pager, file: FileRole, meter: Meter): Pager {
  return {
    read(offset, into) {
      const size = pager.read(offset, into);
      meter.transferred('read', file, offset, into, size);
      return size;
    },
    write(offset, bytes) {
      const size = pager.write(offset, bytes);
      meter.transferred('write', file, offset, bytes, size);
      return size;
    },
    sync() {
      pager.sync();
      meter.synced(file);
    },
    length: () => pager.length(),
    truncate: (length) => pager.truncate(length),
    close: () => pager.close(),
    watch: pager.watch,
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
    name: backend.name,
    open(file, mode) {
      const pager = backend.open(file, mode);
      return pager && meteredPager(pager, file, meter);
    },
    remove: (file) => backend.remove(file),
    lock: () => backend.lock(),
    measure: (action) => meter.measure(action),
  };
}
