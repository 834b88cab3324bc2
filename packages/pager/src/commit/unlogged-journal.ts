import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { randomId } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import type { Changes } from '../transaction/workspace.ts';
import type { Journal } from './journal.ts';
import type { Steps } from './steps.ts';

/**
 * Writes pages in place, for `durability: 'off'`. From the first write until the next sync the file is
 * marked unclean, so that what a crash leaves is refused.
 */
export class UnloggedJournal implements Journal {
  readonly keepsCommitted = false;
  readonly takesDeltas = false;
  readonly logBytes = 0;
  readonly loggedPages = 0;
  readonly syncMilliseconds = Infinity;
  committed: CommitRecord;
  readonly #data: DataFile;
  #markedUnclean = false;
  /** Whether the open transaction has overwritten a committed page. */
  #overwritten = false;

  constructor(data: DataFile, committed: CommitRecord) {
    this.#data = data;
    this.committed = committed;
  }

  read(number: number, into: Frame): void {
    this.#data.readPage(number, into, this.committed.commit + 1);
  }

  readCommitted(number: number, into: Frame): void {
    this.#data.readPage(number, into, this.committed.commit);
  }

  committedDeltaWeight(): number {
    return 0;
  }

  spill(frames: readonly Frame[]): void {
    if (!this.#markedUnclean) {
      this.#data.writeRecord({ ...this.committed, unclean: true });
      this.#data.file.sync();
      this.#markedUnclean = true;
    }
    for (const frame of frames) {
      frame.seal(this.committed.commit + 1, this.#data.checksum);
      this.#overwritten ||= frame.number < this.committed.pageCount;
      this.#data.addPage(frame.number, frame.bytes);
    }
    this.#data.flush();
  }

  commit({ frames, superblock }: Changes): void {
    this.spill(frames);
    const commit = this.committed.commit + 1;
    const { fileId, salt, chain, unclean } = this.committed;
    const { pageCount, freeMap, state } = superblock;
    this.committed = {
      pageCount,
      freeMap,
      state,
      commit,
      fileId,
      salt,
      syncedCommit: commit,
      chain,
      unclean,
    };
    this.#overwritten = false;
  }

  canDiscard(): boolean {
    return !this.#overwritten;
  }

  discard(): void {
    // Whatever was spilled lies past the committed end of the file.
  }

  giveBack(isDiskFull: boolean): void {
    if (isDiskFull) this.#data.cutTo(this.committed.pageCount);
  }

  *sync(): Steps {
    if (!this.#markedUnclean) return;
    // A new salt disowns every log that was written for an earlier state of the file.
    const record = { ...this.committed, salt: randomId() };
    this.#data.addRecordCopy(record);
    this.#data.flush();
    this.#data.resize(record.pageCount);
    yield this.#data.file;
    this.committed = record;
    this.#data.writeRecord(record);
    yield this.#data.file;
    this.#markedUnclean = false;
  }

  leaveWitness(): void {
    // There is no log to note it in.
  }

  rewriteUnsynced(): void {
    // The file is marked unclean for as long as anything is unsynced.
  }

  isSynced(): boolean {
    return !this.#markedUnclean;
  }

  wantsCheckpoint(): boolean {
    return false;
  }

  checkpoint(): Steps {
    return this.sync();
  }

  close(): void {
    // There is no log to release.
  }
}
