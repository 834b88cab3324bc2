import { ReadAhead, type Pages } from '@aulid/pager';
import { inNextTurn } from '@aulid/platform';
import { rangeOf, type KeyRange } from '../keys/key-range.ts';
import type { Key, PlainKey } from '../keys/key.ts';
import { countOf } from '../leaf/leaf.ts';
import type { Overflow } from '../leaf/overflow.ts';
import { FRAGMENT_KIND, OVERFLOW_KIND } from '../support/page-kinds.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';

/** How many pieces are under way at once, and how many pages of one long value. */
const LANES = 32;
const VALUE_PAGES = 16;
/** How long the work may go on before it lets the event loop turn. */
const SLICE_MILLISECONDS = 1;

/** A key, or the part of a range that the router gives to one leaf. */
interface Piece {
  readonly range: KeyRange;
  /** Whether a scan would look into the next leaf to find the end. */
  readonly endsScan: boolean;
}

/** Gives the next piece, if there is one. It may read the router's pages, and has changed nothing if that throws. */
type Pieces = (tree: Tree) => Piece | undefined;

export function piecesOfKeys(
  inputs: readonly unknown[],
  encode: (input: unknown, into: Key) => void,
): Pieces {
  let at = 0;
  return ({ chain }) => {
    if (at === inputs.length) return undefined;
    const key = chain.layout.keys.createKey();
    encode(inputs[at++], key);
    return { range: rangeOf(key, key), endsScan: false };
  };
}

export function piecesOfRange({ low, high, excludesHigh, isEmpty }: KeyRange): Pieces {
  const last = high.toPlain();
  let next: PlainKey | undefined = isEmpty ? undefined : low.toPlain();
  return ({ router, chain }) => {
    if (next === undefined || chain.first === 0) return undefined;
    const { keys } = chain.layout;
    const { bound } = router.ceiling(next);
    const from = keys.createKey().set(next);
    next = bound < last ? keys.after(bound) : undefined;
    if (next === undefined) return { range: rangeOf(from, high, excludesHigh), endsScan: true };
    return { range: rangeOf(from, keys.createKey().set(bound)), endsScan: false };
  };
}

/** Brings the pages of each piece into the pool. It stops once it has read as many as the pool holds. */
export async function preload(host: IndexHost, pieces: Pieces): Promise<void> {
  const ahead = new ReadAhead(host.store.read(() => host.tree.chain.pages.poolPages));
  let pauseAt = performance.now() + SLICE_MILLISECONDS;
  let pause: Promise<void> | undefined;
  let isOver = false;

  async function nextSlice(): Promise<void> {
    await new Promise<void>(inNextTurn);
    pause = undefined;
    pauseAt = performance.now() + SLICE_MILLISECONDS;
  }

  async function runLane(): Promise<void> {
    let walk: Walk | undefined;
    const step = (): void => {
      if (walk === undefined) {
        const piece = pieces(host.tree);
        if (piece === undefined) return void (isOver = true);
        walk = new Walk(piece, ahead);
      }
      walk.goOn(host.tree);
      walk = undefined;
    };
    const attempt = (): boolean | Promise<void> => {
      host.keepCurrent();
      return ahead.attempt(host.tree.chain.pages, step);
    };
    try {
      while (walk !== undefined || !isOver) {
        while (performance.now() >= pauseAt) await (pause ??= nextSlice());
        const outcome = host.store.read(attempt);
        if (outcome === false) break;
        if (outcome !== true) await outcome;
      }
    } finally {
      isOver = true;
    }
  }

  for (const lane of await Promise.allSettled(Array.from({ length: LANES }, runLane)))
    if (lane.status === 'rejected') throw lane.reason;
}

/** Reads the pages of one piece. Each call goes on where the last one stopped, unless a page has changed since. */
class Walk {
  readonly #piece: Piece;
  readonly #ahead: ReadAhead;
  #pointer: LeafPointer | undefined;
  #pages: Pages | undefined;
  #clock = 0;
  /** How many overflow pages of the value at the pointer have been read. */
  #valuePages = 0;

  constructor(piece: Piece, ahead: ReadAhead) {
    this.#piece = piece;
    this.#ahead = ahead;
  }

  goOn(tree: Tree): void {
    const { range, endsScan } = this.#piece;
    const { pages, layout } = tree.chain;
    if (this.#pointer === undefined || this.#pages !== pages || this.#clock !== pages.clock) {
      const pointer = new LeafPointer(tree);
      if (!pointer.seekBefore(range.low)) return;
      [this.#pointer, this.#pages, this.#clock, this.#valuePages] = [pointer, pages, pages.clock, 0];
    }
    const pointer = this.#pointer;
    pointer.resume();
    do {
      for (const end = pointer.slotAbove(range); pointer.slot < end; pointer.slot++) {
        const overflow = layout.overflowOf?.(pointer.leaf, pointer.slot);
        if (overflow !== undefined) this.#readValue(pages, overflow);
      }
    } while (
      (endsScan || tree.duplicates) &&
      pointer.slot === countOf(pointer.leaf) &&
      pointer.faceForward()
    );
  }

  #readValue(pages: Pages, { first, count, fragment }: Overflow): void {
    for (; this.#valuePages < count; this.#valuePages++) {
      const number = first + this.#valuePages;
      this.#ahead.expect(number, Math.min(count - this.#valuePages, VALUE_PAGES));
      pages.read(number, OVERFLOW_KIND);
    }
    if (fragment !== undefined) pages.read(fragment.page, FRAGMENT_KIND);
    this.#valuePages = 0;
  }
}
