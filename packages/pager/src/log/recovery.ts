// Recovery, from start to end. commit/logged-journal.ts tells how the files come to be as they are.
//
// 1. Read the checkpointed commit record from page 1. It may be torn, but only if the log holds commits.
// 2. Read the log's header, and take in commits for as long as each is whole: every image passes its checksum, and the
//    record has the header's salt, the next number and the right chain (`LogIndex.scan`).
// 3. What follows is a torn write or an unfinished transaction, and is ignored. But if a record there says that a later
//    commit had been synced, the log is damaged.
// 4. Refuse a log that does not continue from this data file, and a data file that is too short for its commits.
//
// That much writes nothing, and is all that a reader does: it rebuilds each page as it needs it (view.ts).
// A writer goes on (commit/open-journal.ts):
//
// 5. Sync the log, which may be in the system's cache alone, and cut off what an unfinished transaction left.
// 6. Checkpoint, starting with any pages that have protective images.
// 7. Make an empty commit, and checkpoint that too.
//
// Invariants
//   - Recovery reaches every commit whose sync returned, and stops at the end of a commit.
//   - Steps 5 to 7 are ordinary checkpoints and commits, so a crash within them is recovered from in the same way.

import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { AulidError, corruptPage, SALVAGE_ADVICE } from '../support/errors.ts';
import { readLogHeader } from '../format/file-header.ts';
import { LogIndex } from './log-index.ts';
import { LogReader } from './log-reader.ts';
import type { PageFile } from '../io/page-file.ts';
import { RECORD_PAGE } from '../format/page.ts';
import { View } from './view.ts';

/** Works out the last commit from the files as they are, or refuses them. Writes nothing. */
export function recover(data: DataFile, log: PageFile | undefined): View {
  const { name } = data.backend;
  const checkpointed = data.readRecord();
  if (checkpointed?.unclean) {
    throw new AulidError(
      'UNCLEAN',
      `${name} was being written with durability 'off' and has not been closed cleanly. ` +
        'Unless that writer is still at work, delete the file and build it again.',
    );
  }
  const logIndex = log && readLog(data, log, checkpointed);
  const record = logIndex?.last ?? checkpointed;

  const pagesHeld = data.pageCount();
  if (pagesHeld <= RECORD_PAGE || pagesHeld < pagesExpected(checkpointed, logIndex)) {
    throw new AulidError(
      'CORRUPT',
      `${name} is cut short: it ends before page ${pagesHeld} does. ${SALVAGE_ADVICE}`,
    );
  }
  if (record === undefined) throw corruptPage(RECORD_PAGE, '(the commit record) is not valid');
  return new View(data, record, log, logIndex);
}

/** A length that the data file has kept, wherever a crash has interrupted its resizing. */
function pagesExpected(checkpointed: CommitRecord | undefined, logIndex: LogIndex | undefined): number {
  if (logIndex?.last === undefined) return checkpointed?.pageCount ?? 0;
  // Once a checkpoint of this log has replaced the record, the length before it is unknown.
  const before = checkpointed?.salt === logIndex.header.baseSalt ? checkpointed.pageCount : 0;
  const logPages = Math.ceil(logIndex.end / logIndex.header.pageSize);
  return Math.max(Math.min(before, logIndex.leastPageCount), logIndex.last.pageCount - logPages);
}

/** Returns `undefined` for a log without commits, which can be ignored whoever wrote it. */
function readLog(
  data: DataFile,
  log: PageFile,
  checkpointed: CommitRecord | undefined,
): LogIndex | undefined {
  const { name } = data.backend;
  const header = readLogHeader(log, name);
  if (header === undefined) {
    refuseCommitsWithoutHeader(data, log, checkpointed?.commit ?? 0);
    return undefined;
  }

  const index = new LogIndex(header);
  index.scan(log);
  for (const record of index.reader(log).recordsFrom(index.end)) {
    if (record.salt !== header.salt || record.syncedCommit <= index.lastCommit) continue;
    // This need not be damage: a live writer may have appended the missing commit since the scan.
    index.scan(log);
    if (record.syncedCommit > index.lastCommit) throw damagedLog(name, index.end, record.commit);
    break;
  }
  // A checkpoint of this log had begun, so the log was synced and must reach as far as the checkpoint does.
  if (checkpointed?.salt === header.salt && checkpointed.commit > index.lastCommit) {
    throw damagedLog(name, index.end, checkpointed.commit);
  }
  if (index.last === undefined) return undefined;

  if (header.fileId !== data.header.fileId || header.pageSize !== data.header.pageSize) {
    throw foreignLog(name, 'another index');
  }
  // Only a checkpoint can tear the data file's commit record, and it does so only with the matching log in place.
  if (checkpointed === undefined || checkpointed.salt === header.salt) return index;
  if (checkpointed.salt === header.baseSalt && checkpointed.commit === header.baseCommit) return index;
  throw foreignLog(name, 'an older or a newer copy of this index');
}

/**
 * A header is written only once every whole commit has been checkpointed, so a crash that tears it leaves none
 * after `baseCommit`. It may leave the records of commits that an earlier crash tore, which are no evidence.
 */
function refuseCommitsWithoutHeader(data: DataFile, log: PageFile, baseCommit: number): void {
  let firstCommit: LogIndex | undefined;
  const records = new LogReader(log, data.header, data.checksum).recordsFrom(data.header.pageSize);
  for (const { commit, syncedCommit, salt } of records) {
    if (firstCommit === undefined) {
      firstCommit = new LogIndex({ ...data.header, salt, baseSalt: 0n, baseCommit });
      firstCommit.scan(log);
    }
    if (firstCommit.last !== undefined || syncedCommit > baseCommit)
      throw damagedLog(data.backend.name, 0, commit);
  }
}

export function foreignLog(name: string, owner: string): AulidError {
  return new AulidError(
    'FOREIGN_LOG',
    `The log beside ${name} holds commits of ${owner}. ` +
      'If a program still has that index open, close it there. Otherwise put back the data file that the log ' +
      "belongs to, or use another file name. The package's docs/durability.md says more.",
  );
}

function damagedLog(name: string, position: number, laterCommit: number): AulidError {
  return new AulidError(
    'CORRUPT',
    `The log of ${name} is damaged at or after its byte ${position}, before commit ${laterCommit}. ${SALVAGE_ADVICE}`,
  );
}
