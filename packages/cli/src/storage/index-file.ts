import { statSync } from 'node:fs';
import {
  type Backend,
  type Index,
  type KeyType,
  type Options,
  type ValueType,
  fileBackend,
  open,
} from 'aulid';
import type { Advance } from '../output/progress.ts';

/** An index whose types are known only once it is open. */
export type AnyIndex = Index<KeyType, ValueType>;

export function fileBytes(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Whether there is nothing at `path` to keep: no file, or an empty one such as `mktemp` leaves. */
export function isVacant(path: string): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  return status === undefined || (status.isFile() && status.size === 0);
}

/** Runs `action` on an index and closes it, whatever happens. */
export async function withIndex<Result>(
  location: string | Backend,
  options: Options,
  action: (index: AnyIndex) => Result | Promise<Result>,
): Promise<Result> {
  const index = open<KeyType, ValueType>(location, options);
  let result;
  try {
    result = await action(index);
  } catch (error) {
    try {
      index.close();
    } catch {
      // The first failure is the cause, and the one to report.
    }
    throw error;
  }
  index.close();
  return result;
}

/** The options to change an index that must exist. A read-only open reports a missing one and creates nothing. */
export function toChange(path: string): Options {
  return { readOnly: isVacant(path) };
}

/** The file at `path`, reporting the bytes read from it so far: a measure of work that has no other. */
export function watchedFile(path: string, advance: Advance): Backend {
  const backend = fileBackend(path);
  let bytesRead = 0;
  return {
    name: backend.name,
    remove: (role) => backend.remove(role),
    lock: () => backend.lock(),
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
