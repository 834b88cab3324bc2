import {
  AulidError,
  localSeat,
  MemoryFile,
  MemoryPager,
  type Backend,
  type FileRole,
  type Pager,
} from '@aulid/pager';

/** Keeps an index in memory for as long as the backend lives. It can be closed and opened again. */
export function memoryBackend(): Backend {
  const files = new Map<FileRole, MemoryFile>();
  let holder: symbol | undefined;

  const backend: Backend = {
    name: '(memory)',

    open(role, mode) {
      if (mode === 'create' && !files.has(role)) files.set(role, new MemoryFile());
      const file = files.get(role);
      return file && new MemoryPager(file, mode !== 'read');
    },

    remove(role) {
      files.delete(role);
    },

    lock() {
      if (holder) {
        throw new AulidError(
          'LOCKED',
          'This memory backend already has a writer. Close it first, or open with readOnly: true.',
        );
      }
      const self = (holder = Symbol());
      return () => {
        if (holder === self) holder = undefined;
      };
    },

    share: () => localSeat(backend),
  };
  return backend;
}

/** For building an index in `data` that is of no use unless it is finished. Its log and its lock are in memory. */
export function scratchBackend(name: string, data: Pager): Backend {
  const memory = memoryBackend();
  return { ...memory, name, open: (role, mode) => (role === 'data' ? data : memory.open(role, mode)) };
}
