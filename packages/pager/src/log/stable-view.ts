import type { DataFile } from '../format/data-file.ts';
import { readLogHeader } from '../format/file-header.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import { recover } from './recovery.ts';
import type { View } from './view.ts';

const MAX_ATTEMPTS = 200;
const ATTEMPTS_TO_BELIEVE_DAMAGE = 3;

export function expired(name: string): AulidError {
  return new AulidError(
    'SNAPSHOT_EXPIRED',
    `${name} has changed too much since the commit that this read began at. Start the read again. ` +
      "A long read keeps its commit unless it pauses for 10 seconds or outlasts the writer's leaseBytes.",
  );
}

/**
 * Opens the log of `data`. Once the data file has lost its name, a log of that name is another file's, and the
 * one that is `held` already is the only one to be had.
 */
export function openLog(data: DataFile, held: PageFile | undefined): PageFile | undefined {
  const log = PageFile.open(data.backend, 'log', 'read');
  const status = cleaningUpOnError(
    () => data.file.status(),
    () => log?.close(),
  );
  if (status === 'in place') return log;
  log?.close();
  return held;
}

/**
 * Recovers from files that a writer may be changing. A result stands if no checkpoint came between its first
 * read and its last. Damage stands once it looks the same several times over, which a race does not.
 */
export function stableView(data: DataFile, held: PageFile | undefined, keepsLog: boolean): View {
  let lastMessage = '';
  let repeats = 0;
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const log = keepsLog ? held : openLog(data, held);
    const closeLog = (): void => (log === held ? undefined : log?.close());
    try {
      const view = cleaningUpOnError(() => viewUnlessCheckpointed(data, log), closeLog);
      if (view !== undefined) return view;
      closeLog();
      repeats = 0;
    } catch (error) {
      if (!hasCode(error, 'CORRUPT') && !hasCode(error, 'FOREIGN_LOG')) throw error;
      repeats = error.message === lastMessage ? repeats + 1 : 1;
      lastMessage = error.message;
      if (repeats === ATTEMPTS_TO_BELIEVE_DAMAGE) throw error;
    }
  }
  throw expired(data.backend.name);
}

function viewUnlessCheckpointed(data: DataFile, log: PageFile | undefined): View | undefined {
  const generation = (): string => {
    const record = data.readRecord();
    return [record?.salt, record?.commit, log && readLogHeader(log, data.backend.name)?.salt].join();
  };
  const before = generation();
  const view = recover(data, log);
  return generation() === before ? view : undefined;
}
