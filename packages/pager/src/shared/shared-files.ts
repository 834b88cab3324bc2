import { attempt, cleaningUpOnError, PageFile, runAll } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import type { Seat } from '../io/seat.ts';
import { AulidError, hasCode } from '../support/errors.ts';

/** Looking up the log's name slows the next sync by a fifth, so a busy handle does it only this often. */
const CHECK_MILLISECONDS = 5;

/** A shared handle's two files, and a watch on what other programs do to their names. */
export class SharedFiles {
  readonly data: PageFile;
  readonly log: PageFile;
  /** Set for good once the files are not where the other handles would look for them. */
  interference: AulidError | undefined;
  readonly #name: string;
  readonly #seat: Seat;
  /** The same files again. A pager that writes would take the other handles' writes for interference. */
  readonly #watched: PageFile[] = [];
  readonly #opened: PageFile[] = [];
  #nextCheckAt = 0;

  /** Runs within a turn. Only the first handle may create the log. */
  constructor(backend: Backend, seat: Seat, isFirst: boolean) {
    this.#name = backend.name;
    this.#seat = seat;
    const open = (...[role, mode]: Parameters<Backend['open']>): PageFile => {
      const file = PageFile.open(backend, role, mode);
      if (file === undefined) throw this.#error(role === 'data' ? 'was removed' : 'had its log removed');
      this.#opened.push(file);
      if (file.unmetered() !== undefined && mode !== 'read') this.#watched.push(open(role, 'read'));
      return file;
    };
    [this.data, this.log] = cleaningUpOnError(
      () => [open('data', 'write'), open('log', isFirst ? 'create' : 'write')],
      () => this.close(),
    );
  }

  /** Comes first in each turn. `rescue` is called if only the log is gone, and can still bring its commits to safety. */
  check(rescue: () => void): void {
    if (this.interference !== undefined) throw this.interference;
    if (performance.now() < this.#nextCheckAt) return;
    try {
      attempt(`look for the lock of ${this.#name}`, () => this.#seat.check());
      const [data = 'in place', log = 'in place'] = this.#watched.map((file) => file.status());
      if (data !== 'in place') throw this.#error(`was ${data}`);
      if (log !== 'in place') throw (rescue(), this.#error(`had its log ${log}`));
    } catch (error) {
      if (hasCode(error, 'FILE_REPLACED')) this.interference = error;
      throw error;
    }
    this.#nextCheckAt = performance.now() + CHECK_MILLISECONDS;
  }

  /** Has the next `check` look, however soon it comes. */
  distrust(): void {
    this.#nextCheckAt = 0;
  }

  close(): void {
    runAll(...this.#opened.map((file) => () => file.close()));
  }

  #error(event: string): AulidError {
    return new AulidError(
      'FILE_REPLACED',
      `${this.#name} ${event} while shared handles had it open. They take no more writes. Close them all, and open it again.`,
    );
  }
}
