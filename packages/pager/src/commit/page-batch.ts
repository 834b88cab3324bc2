import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { allocateSlab, Frame, type Slab } from '../format/page.ts';
import { damagedImage, type View } from '../log/view.ts';
import type { LogFile } from './log-file.ts';
import type { Steps } from './steps.ts';

/** A checkpoint in the background pauses after about this much, which takes a millisecond or two. */
export const STEP_BYTES = 512 * 1024;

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

/**
 * Pages on their way into the data file.
 *
 * A power loss can tear a page that is being written. One with an image in the log can be rebuilt from that, but one
 * with only deltas needs the very copy that is being overwritten. Such pages wait here until their images have been
 * synced to the log, past its last commit. The pages between them wait too, to keep the writes in runs. Those images must
 * stay until the data file has been synced.
 */
export class PageBatch {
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
      if (done > 0 && (done * bytes.length) % STEP_BYTES === 0) yield;
      this.#data.addPage(number, bytes);
    }
    this.#data.flush();
    this.#size = 0;
    this.#unprotected = [];
  }
}
