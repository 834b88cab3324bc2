import type { CommitRecord, Superblock } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { randomId } from '../format/file-header.ts';
import type { Journal } from './journal.ts';
import type { Frame } from '../format/page.ts';

/**
 * Writes pages in place, for `durability: 'off'`. From the first write until the next sync the file is
 * marked unclean, so that what a crash leaves is refused.
 */
export class UnloggedJournal implements Journal {
  readonly keepsCommitted = false;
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

  spill(frames: readonly Frame[]): void {
    if (!this.#markedUnclean) {
      this.#data.writeRecord({ ...this.committed, unclean: true });
      this.#data.file.sync();
      this.#markedUnclean = true;
    }
    for (const frame of frames) {
      frame.seal(this.committed.commit + 1);
      this.#overwritten ||= frame.number < this.committed.pageCount;
      this.#data.writer.add(frame.number, frame.bytes);
    }
    this.#data.writer.flush();
  }

  commit(frames: readonly Frame[], superblock: Superblock): void {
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

  sync(): void {
    if (!this.#markedUnclean) return;
    this.#data.resize(this.committed.pageCount);
    this.#data.file.sync();
    // A new salt disowns every log that was written for an earlier state of the file.
    this.committed = { ...this.committed, salt: randomId() };
    this.#data.writeRecord(this.committed);
    this.#data.file.sync();
    this.#markedUnclean = false;
  }

  isSynced(): boolean {
    return !this.#markedUnclean;
  }

  wantsCheckpoint(): boolean {
    return false;
  }

  checkpoint(): void {
    this.sync();
  }

  close(): void {
    // There is no log to release.
  }
}
