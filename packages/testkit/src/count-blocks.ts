import { passOn } from '@aulid/backends';
import {
  AulidError,
  BACKEND,
  checkValue,
  FUNCTION,
  type Backend,
  type FileRole,
  type FileWatch,
  type Pager,
} from '@aulid/pager';
import { PageLabeller, summarize, type PageLabel } from './page-labels.ts';
import { isThenable } from './synchronous.ts';

/** One page read or written, or one sync. Part of a page, such as a small commit in version 2's log, counts as one. */
export type BlockAccess = (
  | { operation: 'read' | 'write'; file: FileRole; page: number }
  | { operation: 'sync'; file: FileRole; page?: undefined }
) &
  Partial<PageLabel>;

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
  /** The trace in words, with a line for each kind of page and index, the most frequent first. It is not enumerable. */
  readonly summary: string;
}

export interface CountingBackend extends Backend {
  /** Runs `action`, which must be synchronous, and reports the I/O that it caused. Calls may nest. */
  measure<T>(action: () => T): Measurement<T>;
  /** Reports all I/O until the promise of `action` has resolved, whatever caused it. */
  measureAsync<T>(action: () => Promise<T>): Promise<Measurement<T>>;
}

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

/** One read or write, which takes several calls if they are short. */
interface Transfer {
  readonly operation: 'read' | 'write';
  readonly file: FileRole;
  readonly offset: number;
  readonly bytes: Uint8Array;
  moved: number;
  /** Where its pages are in the trace. */
  readonly accesses: number[];
}

class Meter {
  peeks = 0;
  /** The measurements under way, and the accesses since there was none. */
  #measurements = 0;
  #trace: BlockAccess[] = [];
  /** One for each access of the trace. */
  #labels: (PageLabel | undefined)[] = [];
  readonly labeller = new PageLabeller();

  measure<T>(action: () => T): Measurement<T> {
    checkValue('The argument of measure', action, FUNCTION);
    if (Object.prototype.toString.call(action) !== '[object Function]') throw notSynchronous();
    const start = this.#begin();
    try {
      const result = action();
      if (isThenable(result)) throw notSynchronous();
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

  /** `size` more bytes of a transfer have moved. It counts a page for each `pageSize` bytes that it has begun to move. */
  transferred(transfer: Transfer, size: number): void {
    const { operation, file, offset, bytes, moved: before, accesses } = transfer;
    const moved = (transfer.moved += size);
    this.labeller.see(file, offset, bytes, moved);
    if (this.#measurements === 0) return;
    const pageSize = this.labeller.pageSize(file);
    for (let at = Math.ceil(before / pageSize) * pageSize; at < moved; at += pageSize) {
      accesses.push(this.#add({ operation, file, page: Math.floor((offset + at) / pageSize) }));
    }
    // The page that the last call left unfinished is labelled again.
    for (let page = Math.floor(before / pageSize); page < accesses.length; page++) {
      const start = page * pageSize;
      this.#labels[accesses[page]] = this.labeller.label(
        file,
        offset + start,
        bytes,
        start,
        Math.min(moved, start + pageSize),
      );
    }
  }

  synced(file: FileRole): void {
    if (this.#measurements > 0) this.#add({ operation: 'sync', file });
  }

  #add(access: BlockAccess): number {
    this.#labels.push(undefined);
    return this.#trace.push(access) - 1;
  }

  #begin(): Start {
    this.#measurements++;
    return { accesses: this.#trace.length, peeks: this.peeks };
  }

  #end(): void {
    if (--this.#measurements === 0) [this.#trace, this.#labels] = [[], []];
  }

  #report<T>(result: T, start: Start): Measurement<T> {
    const trace = this.#trace.slice(start.accesses);
    const counts = { read: 0, write: 0, sync: 0 };
    for (const [at, access] of trace.entries()) {
      counts[access.operation]++;
      // Not enumerable, so that a trace still equals one that is written out with operations, files and pages alone.
      const label = this.#labels[start.accesses + at];
      if (label?.kind) Object.defineProperty(access, 'kind', { value: label.kind, configurable: true });
      if (label?.index) Object.defineProperty(access, 'index', { value: label.index, configurable: true });
    }
    const measurement = { result, reads: counts.read, writes: counts.write, syncs: counts.sync, trace };
    return Object.defineProperties(measurement as Measurement<T>, {
      peeks: { value: this.peeks - start.peeks },
      summary: { get: () => summarize(trace) },
    });
  }
}

/** Takes a call's arguments and its result, which it returns. */
type TransferCounter = (
  operation: 'read' | 'write',
  offset: number,
  bytes: Uint8Array,
  size: number,
) => number;

function transferCounter(file: FileRole, meter: Meter): TransferCounter {
  /** The transfer that the last call left short, if it did. */
  let short: Transfer | undefined;
  return (operation, offset, bytes, size) => {
    const resumes =
      short?.operation === operation &&
      short.offset + short.moved === offset &&
      short.bytes.length - short.moved === bytes.length;
    const transfer = short && resumes ? short : { operation, file, offset, bytes, moved: 0, accesses: [] };
    short = size > 0 && size < bytes.length ? transfer : undefined;
    meter.transferred(transfer, size);
    return size;
  };
}

function meteredPager(pager: Pager, file: FileRole, meter: Meter): Pager {
  const count = transferCounter(file, meter);
  const readAsync = pager.readAsync?.bind(pager);
  /** Reads in the background interleave, so each that was left short keeps a counter of its own, by where it resumes. */
  const resuming = new Map<number, TransferCounter>();
  return {
    read: (offset, into) => count('read', offset, into, pager.read(offset, into)),
    readAsync:
      readAsync &&
      (async (offset, into) => {
        const countThis = resuming.get(offset) ?? transferCounter(file, meter);
        resuming.delete(offset);
        const size = await readAsync(offset, into);
        if (size > 0 && size < into.length) resuming.set(offset + size, countThis);
        return countThis('read', offset, into, size);
      }),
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
    observer: {
      ...backend.observer,
      onIndex(id, name) {
        meter.labeller.names.set(id, name);
        backend.observer?.onIndex?.(id, name);
      },
    },
    open(file, mode) {
      const pager = backend.open(file, mode);
      return pager && meteredPager(pager, file, meter);
    },
    measure: (action) => meter.measure(action),
    measureAsync: (action) => meter.measureAsync(action),
  };
}
