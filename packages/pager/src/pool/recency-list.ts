import type { Frame } from '../format/page.ts';

/** Frames from the least recently used to the most. The links lie in the frames, so nothing is allocated. */
export class RecencyList {
  size = 0;
  oldest: Frame | undefined = undefined;
  #newest: Frame | undefined = undefined;

  /** Adds a frame that is in no list, as the newest. */
  push(frame: Frame): void {
    frame.older = this.#newest;
    frame.newer = undefined;
    if (this.#newest === undefined) this.oldest = frame;
    else this.#newest.newer = frame;
    this.#newest = frame;
    frame.list = this;
    this.size++;
  }

  remove(frame: Frame): void {
    const { older, newer } = frame;
    if (older === undefined) this.oldest = newer;
    else older.newer = newer;
    if (newer === undefined) this.#newest = older;
    else newer.older = older;
    frame.list = undefined;
    this.size--;
  }
}
