import { type Backend, fileBackend } from 'aulid';
import type { Advance } from '../output/progress.ts';

/** The file at `path`, reporting the bytes read from it so far: the only measure of how far a check or a compaction is. */
export function watchedFile(path: string, advance: Advance): Backend {
  const backend = fileBackend(path);
  let bytesRead = 0;
  return {
    name: backend.name,
    remove: (role) => backend.remove(role),
    lock: () => backend.lock(),
    share: backend.share?.bind(backend),
    open(role, mode) {
      const pager = backend.open(role, mode);
      if (pager === undefined || role === 'log') return pager;
      return {
        read(offset, into) {
          advance((bytesRead += into.length));
          return pager.read(offset, into);
        },
        write: (offset, bytes) => pager.write(offset, bytes),
        length: () => pager.length(),
        truncate: (length) => pager.truncate(length),
        sync: () => pager.sync(),
        close: () => pager.close(),
        watch: pager.watch,
      };
    },
  };
}
