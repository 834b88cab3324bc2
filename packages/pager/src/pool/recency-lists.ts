import type { Frame } from '../format/page.ts';

export const ORDINARY = 0;
export const RETAINED = 1;
export type List = typeof ORDINARY | typeof RETAINED;

const LIST_COUNT = 2;
const NO_LIST = -1;

/** A node's cells: the nodes on either side, and the list that it is in. */
const OLDER = 0;
const NEWER = 1;
const LIST = 2;
const NODE_CELLS = 3;

/**
 * Two lists of frames, each from the least recently used to the most. Each is a ring through the node of its own number.
 *
 * The links lie in one array and not in the frames, since moving a frame would wait for both its neighbours to come
 * from memory.
 */
export class RecencyLists {
  readonly sizes = new Int32Array(LIST_COUNT);
  #cells = Int32Array.of(ORDINARY, ORDINARY, ORDINARY, RETAINED, RETAINED, RETAINED);
  /** By node. */
  readonly #frames: (Frame | undefined)[] = [undefined, undefined];

  /** Gives a new frame its node, in no list. */
  enrol(frame: Frame): Frame {
    frame.node = this.#frames.push(frame) - 1;
    if (NODE_CELLS * frame.node === this.#cells.length) {
      const cells = this.#cells;
      this.#cells = new Int32Array(2 * cells.length).fill(NO_LIST);
      this.#cells.set(cells);
    }
    return frame;
  }

  /**
   * Puts each of `frames` into the list for its kind, in the order of `usedAt`. The lists must be empty.
   *
   * This stalls the event loop, so it sorts plain numbers: each a stamp, and below that a node and its list. Stamps are scaled to
   * fit, which can swap near neighbours only after 2^32 uses.
   */
  fillByStamps(frames: readonly Frame[], latestStamp: number, listOfKind: Uint8Array): void {
    const scale = Math.floor(latestStamp / 2 ** 32) + 1;
    const words = new Uint32Array(2 * frames.length);
    for (let index = 0; index < frames.length; index++) {
      const { node, kind, usedAt } = frames[index];
      words[2 * index] = LIST_COUNT * node + listOfKind[kind];
      words[2 * index + 1] = usedAt / scale;
    }
    new BigUint64Array(words.buffer).sort();
    for (let at = 0; at < words.length; at += 2)
      this.#append((words[at] / LIST_COUNT) | 0, words[at] % LIST_COUNT);
  }

  /** The list must not be empty. */
  oldestIn(list: List): Frame {
    return this.#frames[this.#cells[NODE_CELLS * list + NEWER]] as Frame;
  }

  /** Fills `into` with the oldest frames of a list, as far as it has any. Returns how many. */
  copyOldest(list: List, into: (Frame | undefined)[]): number {
    const count = Math.min(into.length, this.sizes[list]);
    for (let index = 0, node: number = list; index < count; index++) {
      node = this.#cells[NODE_CELLS * node + NEWER];
      into[index] = this.#frames[node];
    }
    return count;
  }

  /** Takes a frame out of any list that it is in, and makes it the newest of `list`. */
  moveToEnd(frame: Frame, list: List): void {
    if (this.#cells[NODE_CELLS * list + OLDER] === frame.node) return;
    this.remove(frame);
    this.#append(frame.node, list);
  }

  /** Does nothing for a frame that is in no list. */
  remove({ node }: Frame): void {
    const cells = this.#cells;
    const list = cells[NODE_CELLS * node + LIST];
    if (list === NO_LIST) return;
    const older = cells[NODE_CELLS * node + OLDER];
    const newer = cells[NODE_CELLS * node + NEWER];
    cells[NODE_CELLS * older + NEWER] = newer;
    cells[NODE_CELLS * newer + OLDER] = older;
    cells[NODE_CELLS * node + LIST] = NO_LIST;
    this.sizes[list]--;
  }

  #append(node: number, list: number): void {
    const cells = this.#cells;
    const newest = cells[NODE_CELLS * list + OLDER];
    cells[NODE_CELLS * node + OLDER] = newest;
    cells[NODE_CELLS * node + NEWER] = cells[NODE_CELLS * node + LIST] = list;
    cells[NODE_CELLS * newest + NEWER] = cells[NODE_CELLS * list + OLDER] = node;
    this.sizes[list]++;
  }
}
