import type { CommitRecord } from '../format/commit-record.ts';
import { randomId } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import { View } from '../log/view.ts';
import { AulidError } from '../support/errors.ts';
import type { Changes } from '../transaction/page-source.ts';
import { Journal } from './journal.ts';
import type { Steps } from './steps.ts';

/**
 * Writes pages in place, for `durability: 'off'`. From the first write until the next sync the file is
 * marked unclean, so that what a crash leaves is refused.
 */
export class UnloggedJournal extends Journal {
  readonly hasLog = false;
  readonly takesDeltas = false;
  readonly loggedPages = 0;
  readonly isHalfway = false;
  /** False once the open transaction has overwritten a committed page. */
  canDiscard = true;
  isSynced = true;

  read(number: number, into: Frame): void {
    this.data.readPage(number, into, this.view.record.commit + 1);
  }

  protected writeAhead(frames: readonly Frame[]): void {
    const { data, record } = this.view;
    if (this.isSynced) {
      data.writeRecord({ ...record, unclean: true });
      data.file.sync();
      this.isSynced = false;
    }
    for (const frame of frames) {
      frame.seal(record.commit + 1, data.checksum);
      this.canDiscard &&= frame.number >= record.pageCount;
      data.addPage(frame.number, frame.bytes);
    }
    data.flush();
  }

  protected writeCommit({ frames, superblock }: Changes): void {
    this.writeAhead(frames);
    const commit = this.view.record.commit + 1;
    const { fileId, salt, chain, unclean } = this.view.record;
    const { pageCount, freeMap, state } = superblock;
    this.#moveTo({ pageCount, freeMap, state, commit, fileId, salt, syncedCommit: commit, chain, unclean });
    this.canDiscard = true;
  }

  protected forgetTransaction(): void {
    // Whatever was spilled lies past the committed end of the file.
  }

  protected giveBack(isDiskFull: boolean): void {
    if (isDiskFull) this.data.cutTo(this.view.record.pageCount);
  }

  protected mend(): void {
    if (this.isSynced) return;
    throw new AulidError(
      'UNCLEAN',
      `${this.data.backend.name} has changed since its last sync, and durability 'off' has no log to resume from.`,
    );
  }

  protected *syncSteps(): Steps {
    if (this.isSynced) return;
    const { data } = this;
    // A new salt disowns every log that was written for an earlier state of the file.
    const record = { ...this.view.record, salt: randomId() };
    data.addRecordCopy(record);
    data.flush();
    data.resize(record.pageCount);
    yield data.file;
    this.#moveTo(record);
    data.writeRecord(record);
    yield data.file;
    this.isSynced = true;
  }

  protected checkpointSteps(): Steps {
    return this.syncSteps();
  }

  #moveTo(record: CommitRecord): void {
    this.view = new View(this.data, record);
  }
}
