// A writer's recovery, and its choice of journal. Under `durability: 'off'` it has a log only while it recovers, or
// while it needs the last commit to stay readable.

import type { DataFile } from '../format/data-file.ts';
import { NO_DELTAS } from '../format/delta.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import { recover } from '../log/recovery.ts';
import { View } from '../log/view.ts';
import { hasCode } from '../support/errors.ts';
import type { Journal, JournalSettings } from './journal.ts';
import { LoggedJournal } from './logged-journal.ts';
import { UnloggedJournal } from './unlogged-journal.ts';

/** Follows log/recovery.ts from its step 1 to its step 7. Files that cannot be written, as on a full disk, can still be read. */
export function openJournal(data: DataFile, settings: JournalSettings, isNewFile: boolean): Journal {
  const log = PageFile.open(data.backend, 'log', 'write');
  const view = cleaningUpOnError(
    () => recover(data, log),
    () => log?.close(),
  );
  if (view.index !== undefined) {
    const { header, lastCommit, pages } = view.index;
    const fields = { event: 'recovery', commits: lastCommit - header.baseCommit, pages: pages.size };
    settings.logger?.info(fields, 'replaying the log');
  }
  if (settings.durability === 'off' && log === undefined) return new UnloggedJournal(view, settings);

  let journal: Journal = new LoggedJournal(view, settings);
  try {
    journal.checkpoint();
    if (log !== undefined && !isNewFile) {
      // A reader may have seen a commit that the last writer withdrew. An empty commit takes its number, so that the
      // reader knows every page written from now on for a later one.
      journal.commit({ frames: [], deltas: NO_DELTAS, superblock: journal.view.record }, false);
      journal.checkpoint();
    }
    endLogging(journal, (unlogged) => (journal = unlogged));
  } catch (error) {
    if (hasCode(error, 'IO')) return journal;
    journal.close(false);
    throw error;
  }
  return journal;
}

/** Gives a writer that has no log one. It must `use` the new journal even if this then throws. */
export function beginLogging(journal: Journal, use: (logged: Journal) => void): void {
  if (journal.hasLog) return;
  journal.sync();
  const logged = new LoggedJournal(journal.view, journal.settings);
  use(logged);
  logged.checkpoint();
}

/** Under `durability: 'off'`, removes the log, which must have been checkpointed. */
export function endLogging(journal: Journal, use: (unlogged: Journal) => void): void {
  if (journal.settings.durability !== 'off') return;
  use(new UnloggedJournal(new View(journal.view.data, journal.view.record), journal.settings));
  journal.latch.guard(() => journal.closeLog?.(true));
}
