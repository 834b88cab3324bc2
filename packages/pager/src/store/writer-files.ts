import { DataFile } from '../format/data-file.ts';
import { readDataHeader, readLogHeader } from '../format/file-header.ts';
import type { OverwriteGuard } from '../io/overwrite-guard.ts';
import { attempt, PageFile, runAll, withPageFile } from '../io/page-file.ts';
import type { Backend, FileStatus, FileWatch } from '../io/pager.ts';
import { takeLock } from '../io/take-lock.ts';
import { recover } from '../log/recovery.ts';
import { AulidError, hasCode } from '../support/errors.ts';

/** Looking up the log's name slows the next sync by a fifth, so a busy writer does it only this often. */
const CHECK_MILLISECONDS = 5;

/** What another program has done to a writer's files. The writer takes no more writes after it. */
interface Interference {
  readonly error: AulidError;
  /** False if the files were only moved apart: a checkpoint then leaves nothing lost. */
  readonly isLoss: boolean;
  readonly mayCheckpoint: boolean;
}

/**
 * A writer's hold on its files: the lock, and a watch on what other programs do to the data file and the log.
 *
 * A name is not a file. The writer keeps writing to the files that it opened, wherever they are moved, and that
 * is sound while the two stay together. Once one is deleted, replaced or left behind, a commit would not be
 * found again. The writer then checkpoints, so that its data file holds every commit without the log, and refuses
 * further writes. It leaves that out where the checkpoint would harm the file that now has the name.
 */
export class WriterFiles {
  /** The backend to open the files through. */
  readonly backend: Backend;
  readonly unlock: () => void;
  #data!: DataFile;
  #guard: OverwriteGuard | undefined;
  #logWatch: FileWatch | undefined;
  #interference: Interference | undefined;
  #nextCheckAt = 0;

  /** Takes the lock. */
  constructor(backend: Backend, lockTimeout: number) {
    this.unlock = takeLock(backend, lockTimeout);
    this.backend = {
      name: backend.name,
      open: (file, mode) => {
        const pager = backend.open(file, mode);
        if (file === 'log' && mode !== 'read') this.#logWatch = pager?.watch;
        return pager;
      },
      remove: (file) => {
        if (file === 'log') this.#logWatch = undefined;
        backend.remove(file);
      },
      lock: () => backend.lock(),
    };
  }

  /**
   * Removes a log that holds no commits and was not written for this data file. Its writer may still be running,
   * on a data file that was replaced, and two writers must never share one log.
   */
  dropUnrelatedLog(file: PageFile): void {
    const { backend } = this;
    const unmetered = file.unmetered();
    if (unmetered === undefined) return;
    const isUnrelated = withPageFile(backend, 'log', (log) => {
      if (file.length() === 0) return true;
      const header = readLogHeader(log.unmetered() ?? log, backend.name);
      if (header === undefined || header.baseCommit === 0) return false;
      const dataHeader = readDataHeader(unmetered, backend.name);
      const record = new DataFile(backend, unmetered, dataHeader).readRecord();
      if (record === undefined || record.salt === header.salt || record.salt === header.baseSalt)
        return false;
      return recover(new DataFile(backend, file, dataHeader), log).index === undefined;
    });
    if (isUnrelated) PageFile.remove(backend, 'log');
  }

  /** Takes over the open data file. The methods below need it. */
  watch(data: DataFile): void {
    this.#data = data;
    this.#guard = data.file.guard(data.header.pageSize, () => {
      this.#nextCheckAt = 0;
      throw this.#error('was overwritten');
    });
  }

  beforeWrite(checkpoint: () => void): void {
    if (this.#guard === undefined) return;
    if (performance.now() >= this.#nextCheckAt) this.#check(checkpoint);
    if (this.#interference !== undefined) throw this.#interference.error;
  }

  beforeSync(checkpoint: () => void): void {
    this.#check(checkpoint);
    if (this.#interference?.isLoss) throw this.#interference.error;
  }

  /** A snapshot finds the files by their names. */
  assertInPlace(): void {
    const status = this.#data.file.status();
    if (status !== 'in place') throw this.#error(`was ${status}`);
  }

  /** For a writer that has failed, and so cannot checkpoint. */
  assertUndisturbed(): void {
    const interference = this.#interference ?? this.#inspect();
    if (interference !== undefined) throw interference.error;
  }

  /** A commit that has been waiting may go on only if a checkpoint can still bring it into the data file. */
  beforeGroupCommit(): void {
    if (this.#interference?.mayCheckpoint === false) throw this.#interference.error;
  }

  /** Has `closeLog` finish with the log, closes the data file and releases the lock. */
  close(closeLog: (mayCheckpoint: boolean) => void): void {
    let removesLog = false;
    runAll(
      () => {
        // Looked at anew: more may have happened since the writer first noticed.
        const latest = this.#inspect();
        const { error, isLoss } = (this.#interference = latest ?? this.#interference) ?? {};
        removesLog =
          latest?.mayCheckpoint === false && this.#logStatus() === 'in place' && this.#isLogUseless();
        if (isLoss) throw error;
      },
      () => closeLog(this.#interference?.mayCheckpoint ?? true),
      () => removesLog && PageFile.remove(this.backend, 'log'),
      () => this.#data.file.close(),
      this.unlock,
    );
  }

  #check(checkpoint: () => void): void {
    if (this.#interference !== undefined) return;
    this.#interference = this.#inspect();
    this.#nextCheckAt = performance.now() + CHECK_MILLISECONDS;
    if (this.#interference?.mayCheckpoint) checkpoint();
  }

  #inspect(): Interference | undefined {
    if (this.#guard === undefined) return undefined;
    const data = this.#data.file.status();
    const log = this.#logStatus();
    const loss = (event: string, mayCheckpoint: boolean): Interference => ({
      error: this.#error(event),
      isLoss: true,
      mayCheckpoint: mayCheckpoint && log !== 'overwritten',
    });
    if (data === 'overwritten' || this.#guard.hasChanged()) return loss('was overwritten', false);
    // A copy of the data file that has taken its place needs the commits in the log.
    if (data === 'replaced') return loss('was replaced', log !== 'in place' || this.#isLogUseless());
    if (data === 'deleted') return loss('was deleted', true);
    if (log === undefined || log === data) return undefined;
    if (log !== 'in place' && log !== 'moved') return loss(`had its log ${log}`, true);
    return { error: this.#error('was moved apart from its log'), isLoss: false, mayCheckpoint: true };
  }

  #logStatus(): FileStatus | undefined {
    return attempt(`look for the log of ${this.backend.name}`, () => this.#logWatch?.status());
  }

  /** Whether the log surely has nothing to add to the data file that now has the name. */
  #isLogUseless(): boolean {
    const { backend } = this;
    const addsNothing = (file: PageFile): boolean | undefined =>
      file.length() === 0 ||
      withPageFile(backend, 'log', (log) => recover(new DataFile(backend, file), log).index === undefined);
    try {
      return withPageFile(backend, 'data', addsNothing) ?? true;
    } catch (error) {
      return hasCode(error, 'FOREIGN_LOG');
    }
  }

  #error(event: string): AulidError {
    return new AulidError(
      'FILE_REPLACED',
      `${this.backend.name} ${event} while it was open for writing. This handle takes no more writes, and ` +
        'a file of that name may lack its commits. Close it, and open the index again.',
    );
  }
}
