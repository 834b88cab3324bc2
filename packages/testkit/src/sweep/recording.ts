import { setImmediate } from 'node:timers/promises';
import { passOn, type SimulatedDisk } from '@aulid/backends';
import type { Backend, FileRole, Pager } from '@aulid/pager';

/** One call that changes what a crash would leave. */
export type Change = { readonly file: FileRole } & (
  | { readonly type: 'create' | 'remove' | 'sync' }
  /** An asynchronous sync ends. It covers all but the file's last `later` changes, which came after its start. */
  | { readonly type: 'finish syncing'; readonly later: number }
  | { readonly type: 'truncate'; readonly length: number }
  | { readonly type: 'write'; readonly offset: number; readonly bytes: Uint8Array }
);

/** Wraps a backend whose writes are never short, and reports each change before it is made. */
export function recording(backend: Backend, record: (change: Change) => void): Backend {
  const changeCounts = { data: 0, log: 0 };
  const recordingPager = (pager: Pager, file: FileRole): Pager => {
    let isClosed = false;
    return {
      read: (offset, into) => pager.read(offset, into),
      write(offset, bytes) {
        changeCounts[file]++;
        record({ type: 'write', file, offset, bytes: new Uint8Array(bytes) });
        return pager.write(offset, bytes);
      },
      length: () => pager.length(),
      truncate(length) {
        changeCounts[file]++;
        record({ type: 'truncate', file, length });
        pager.truncate(length);
      },
      sync() {
        record({ type: 'sync', file });
        pager.sync();
      },
      async syncAsync() {
        const countAtStart = changeCounts[file];
        await setImmediate();
        if (!isClosed) record({ type: 'finish syncing', file, later: changeCounts[file] - countAtStart });
      },
      close() {
        isClosed = true;
        pager.close();
      },
    };
  };

  return {
    ...passOn(backend),
    open(file, mode) {
      if (mode === 'create') record({ type: 'create', file });
      const pager = backend.open(file, mode);
      return pager && recordingPager(pager, file);
    },
    remove(file) {
      record({ type: 'remove', file });
      backend.remove(file);
    },
  };
}

export function replay(change: Change, disk: SimulatedDisk): void {
  if (change.type === 'remove') return disk.remove(change.file);
  const opened = disk.open(change.file, change.type === 'create' ? 'create' : 'write');
  // A pager can outlive its file's name, and what it writes then is lost.
  if (opened === undefined) return;
  const { pager, changes } = opened;
  if (change.type === 'write') changes.write(pager, change.offset, change.bytes);
  if (change.type === 'truncate') changes.truncate(pager, change.length);
  if (change.type === 'sync') changes.sync(pager);
  if (change.type === 'finish syncing') changes.syncUpTo(pager, changes.mark() - change.later);
  pager.close();
}

export function describeChange(change: Change): string {
  const place = change.type === 'write' ? ` at byte ${change.offset}` : '';
  return `${change.type} ${change.file}${place}`;
}
