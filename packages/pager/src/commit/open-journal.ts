// A writer's recovery, and its choice of journal. Under `durability: 'off'` it has a log only while it recovers, or
// while it needs the last commit to stay readable.

import type { DataFile } from '../format/data-file.ts';
import { NO_DELTAS } from '../format/delta.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import { recover } from '../log/recovery.ts';
import { View } from '../log/view.ts';
import { AulidError, hasCode } from '../support/errors.ts';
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
  logReplay(view, settings);
  if (settings.durability === 'off' && log === undefined) return new UnloggedJournal(view, settings);

  let journal: Journal = new LoggedJournal(view, settings);
  try {
    startWriting(journal, log !== undefined && !isNewFile, (unlogged) => (journal = unlogged));
  } catch (error) {
    if (hasCode(error, 'IO')) return journal;
    journal.close(false);
    throw error;
  }
  return journal;
}

/**
 * The same recovery, on the open files of a journal that has failed. It ends at the commit that `failed` was showing. The
 * writer must `use` the new journal even if this then throws, and can try again with whichever one it has.
 */
export function resumeJournal(failed: Journal, use: (journal: Journal) => void): void {
  failed.prepareToResume();
  const { data, log, record } = failed.view;
  const view = recover(data, log);
  if (view.record.commit !== record.commit) {
    throw new AulidError(
      'CORRUPT',
      `${data.backend.name} cannot resume: its files end at commit ${view.record.commit}, and this handle has ` +
        `shown commit ${record.commit}. Close it, and open it again.`,
    );
  }
  const journal = new LoggedJournal(view, { ...failed.settings, latch: failed.latch.renewed() }, failed);
  use(journal);
  logReplay(view, journal.settings);
  startWriting(journal, log !== undefined, use);
}

/** Steps 5 to 7. */
export function startWriting(
  journal: Journal,
  followsCrash: boolean,
  use: (unlogged: Journal) => void,
): void {
  journal.checkpoint();
  if (followsCrash) {
    // A reader may have seen a commit that the last writer withdrew. An empty commit takes its number, so that the
    // reader knows every page written from now on for a later one.
    commitNothing(journal, false);
    journal.checkpoint();
  }
  endLogging(journal, use);
}

export function commitNothing(journal: Journal, syncsLater: boolean): void {
  journal.commit({ frames: [], deltas: NO_DELTAS, superblock: journal.view.record }, syncsLater);
}

export function logReplay({ index }: View, { logger }: JournalSettings): void {
  if (index === undefined) return;
  const commits = index.lastCommit - index.header.baseCommit;
  logger?.info({ event: 'recovery', commits, pages: index.pages.size }, 'replaying the log');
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
