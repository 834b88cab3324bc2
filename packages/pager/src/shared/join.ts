import { sleep } from '@aulid/platform';
import type { JournalSettings } from '../commit/journal.ts';
import { DataFile } from '../format/data-file.ts';
import { readDataHeader } from '../format/file-header.ts';
import { attempt, cleaningUpOnError } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import { seatAt, type Notices } from '../io/seat.ts';
import { alreadyLocked } from '../io/take-lock.ts';
import { ReadingStore } from '../store/reading-store.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import { SharedFiles } from './shared-files.ts';
import { SharedStore } from './shared-store.ts';
import { SharedWriter } from './shared-writer.ts';
import { Turns } from './turns.ts';

const LONGEST_PAUSE_MILLISECONDS = 50;
/** A handle may meet the last one just as it closes, so even `lockTimeout: 0` tries this often. */
const LEAST_TRIES = 3;

/** What joining needs of the options that the store is opened with. */
export interface Joining {
  readonly lockTimeout: number;
  /** Opens and closes an ordinary writer, which creates or recovers the file. */
  readonly prepare: (backend: Backend) => void;
  /** Sees the open data file, and throws to refuse it. */
  readonly settingsFor: (data: DataFile) => JournalSettings & { readonly poolPages: number };
}

/** Opens a shared handle. It opens the files within a turn, so that it meets none that is half made. */
export function joinSharedHandles(backend: Backend, joining: Joining): SharedStore {
  const { turns, isFirst } = enter(backend, joining.lockTimeout);
  let files: SharedFiles | undefined;
  let hasTurn = true;
  const release = (): void => {
    hasTurn = false;
    turns.release();
  };
  return cleaningUpOnError(
    () => {
      if (isFirst) joining.prepare(alreadyLocked(backend));
      files = new SharedFiles(backend, turns.seat, isFirst);
      const data = new DataFile(backend, files.data, readDataHeader(files.data, backend.name));
      const { poolPages, ...settings } = joining.settingsFor(data);
      // Reading a long log takes a while, and needs no turn.
      if (!isFirst) release();
      const reader = new ReadingStore(data, () => poolPages, settings.logger, { keptLog: files.log });
      const writer = new SharedWriter(reader, turns, files, settings);
      if (isFirst) {
        writer.runTurn(turns.read(), () => {});
        release();
      }
      return new SharedStore(reader, writer, turns, files);
    },
    () => files?.close(),
    () => (hasTurn ? turns.seat.leave() : turns.seat.abandon()),
  );
}

/** Returns with the turn. An ordinary writer is waited for, as is the turn. */
function enter(backend: Backend, timeout: number): { turns: Turns; isFirst: boolean } {
  const start = performance.now();
  for (let tries = 1; ; tries++) {
    const seat = attempt(`share ${backend.name}`, () => seatAt(backend));
    const turns = new Turns(seat, backend.name, timeout);
    cleaningUpOnError(
      (): Notices => turns.take(timeout - (performance.now() - start)),
      () => seat.abandon(),
    );
    try {
      const isFirst = cleaningUpOnError(
        () => attempt(`lock ${backend.name}`, () => seat.enter()),
        () => seat.leave(),
      );
      return { turns, isFirst };
    } catch (error) {
      if (!hasCode(error, 'LOCKED')) throw error;
      const left = timeout - (performance.now() - start);
      if (left <= 0 && tries >= LEAST_TRIES)
        throw new AulidError('LOCKED', `Gave up after ${timeout} ms. ${error.message}`, { cause: error });
      sleep(Math.max(Math.min(left, 2 ** tries, LONGEST_PAUSE_MILLISECONDS) * Math.random(), 0));
    }
  }
}
