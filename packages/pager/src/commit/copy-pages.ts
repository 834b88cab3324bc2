import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { allocateSlab, Frame, type Slab } from '../format/page.ts';
import type { LoggedPage } from '../log/logged-pages.ts';
import { damagedImage, type View } from '../log/view.ts';
import type { CommittedPageLookup } from './journal.ts';
import type { LogFile } from './log-file.ts';
import type { Steps } from './steps.ts';

/** A checkpoint in the background pauses after about this much, which takes a millisecond or two. */
const STEP_BYTES = 512 * 1024;

/**
 * The heart of a checkpoint: writes each page that the log has changed to its place in the data file. The log must
 * have been synced, and the caller syncs the data file afterwards.
 *
 * A power loss can tear a page that is being written. One with an image in the log can be rebuilt from that, but one
 * with only deltas needs the very copy that is being overwritten. Such pages go in batches of `batchPages`: their
 * images are synced to the log, past its last commit, before they are written in place. Each batch takes the room of
 * the one before, once the data file has been synced.
 */
export function* copyPages(
  view: View,
  log: LogFile,
  batchPages: number,
  findCommitted: CommittedPageLookup,
): Steps {
  const { data, record: last } = view;
  const { index } = log;
  const numbers = index.pages.numbers().sort();
  const batch = new Batch(data, log, last, Math.min(batchPages, numbers.length));
  for (let done = 0; done < numbers.length && numbers[done] < last.pageCount; done++) {
    if (batch.isFull) {
      yield* batch.write();
      yield data.file;
    } else if (isEndOfStep(done, data.header.pageSize)) {
      yield;
    }
    const number = numbers[done];
    const logged = index.pages.get(number, last.commit) as LoggedPage;
    let frame = findCommitted(number);
    if (frame === undefined) view.read(number, (frame = data.scratch));
    if (logged.applyDeltas !== undefined) frame.seal(logged.commit, data.checksum);
    batch.add(frame, logged.image === undefined);
  }
  yield* batch.write();
}

/** Finishes the batch that a crash interrupted, so that its protective images can be overwritten. */
export function* restoreProtectedPages(view: View, log: LogFile): Steps {
  const { data } = view;
  const images = log.index.protectiveImages(log.file);
  if (images.size === 0) return;
  for (const [number, image] of images) {
    if (!view.readImage(number, image, data.scratch)) throw damagedImage(number, image);
    data.addPage(number, data.scratch.bytes);
  }
  data.flush();
  yield data.file;
}

function isEndOfStep(pagesDone: number, pageSize: number): boolean {
  return pagesDone > 0 && (pagesDone * pageSize) % STEP_BYTES === 0;
}

/** Pages held back until their protective images are synced. Those between them wait too, to keep writes in order. */
class Batch {
  readonly #data: DataFile;
  readonly #log: LogFile;
  readonly #last: CommitRecord;
  readonly #capacity: number;
  readonly #frames: Frame[] = [];
  #size = 0;
  #unprotected: Frame[] = [];
  #slab: Slab | undefined;

  constructor(data: DataFile, log: LogFile, last: CommitRecord, capacity: number) {
    this.#data = data;
    this.#log = log;
    this.#last = last;
    this.#capacity = capacity;
  }

  get isFull(): boolean {
    return this.#size > 0 && this.#size >= this.#capacity;
  }

  /** Takes a copy of a sealed page. */
  add({ number, bytes }: Frame, needsProtection: boolean): void {
    if (!needsProtection && this.#size === 0) return this.#data.addPage(number, bytes);
    this.#slab ??= allocateSlab(this.#capacity * bytes.length);
    const copy = (this.#frames[this.#size] ??= new Frame(
      bytes.length,
      this.#slab,
      this.#size * bytes.length,
    ));
    this.#size++;
    copy.number = number;
    copy.bytes.set(bytes);
    if (needsProtection) this.#unprotected.push(copy);
  }

  *write(): Steps {
    if (this.#size === 0) return;
    yield* this.#log.protect(this.#unprotected, this.#last);
    for (let done = 0; done < this.#size; done++) {
      const { number, bytes } = this.#frames[done];
      if (isEndOfStep(done, bytes.length)) yield;
      this.#data.addPage(number, bytes);
    }
    this.#data.flush();
    this.#size = 0;
    this.#unprotected = [];
  }
}
