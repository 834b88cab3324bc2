import { Uint64, type PlainKey } from '@aulid/core';
import { stepsAbove, textOf, windowOf } from './windows.ts';

/** In place of a shift: the group keeps a list of its bounds, and no line. */
export const LISTED = 255;
/** A group's first bound lies fewer steps than this below its fence, so that a lookup keeps to 32-bit arithmetic. */
export const MAX_SPAN = 2 ** 30;
/** What a byte can count. */
const MAX_COUNT = 255;
/** A new bound that would leave more than this share of a leaf's keys in doubt calls for a finer step. */
const MAX_DOUBT = 0.5;

/** What a group knows of a bound: under a line its step, counted from any origin, and in a list its bytes after the prefix. */
export type Mark = number | string;

const window = new Uint64();
const origin = new Uint64();

/**
 * Some consecutive entries of the router, decoded for a change or a check. Only the last bound, the *fence*, is known
 * exactly. The group takes the keys above the fence before it, up to its own.
 *
 * The methods that change it return false if the marks do not tell enough. The group must then be fitted again.
 */
export class Group {
  fence: PlainKey;
  /** The number of bytes with which all its bounds start. */
  readonly prefixLength: number;
  /** A step is 2^`shift` wide. */
  readonly shift: number;
  /** One for each entry, as are the `leaves`. */
  readonly marks: Mark[];
  readonly leaves: number[];
  /** How many more inserts it takes before it is fitted to the keys again. */
  insertsLeft = 0;

  constructor(fence: PlainKey, prefixLength: number, shift: number, marks: Mark[], leaves: number[]) {
    this.fence = fence;
    this.prefixLength = prefixLength;
    this.shift = shift;
    this.marks = marks;
    this.leaves = leaves;
  }

  /** A group of these entries, whose bounds all start with the prefix. */
  static of(bounds: readonly PlainKey[], leaves: number[], prefixLength: number, shift: number): Group {
    const fence = bounds[bounds.length - 1];
    windowOf(fence, prefixLength, origin);
    const marks =
      shift === LISTED
        ? bounds.map((bound) => textOf(bound).slice(prefixLength))
        : bounds.map((bound) => stepsAbove(windowOf(bound, prefixLength, window), origin, shift));
    return new Group(fence, prefixLength, shift, marks, leaves);
  }

  /** Whether a key that has the mark of a bound is that bound, so that no lookup is ever in doubt. */
  get isExact(): boolean {
    return this.shift === LISTED || (this.shift === 0 && typeof this.fence === 'bigint');
  }

  /** Whether its marks can be stored. Those of a damaged page may be too many, or out of order. */
  get isPackable(): boolean {
    const marks = this.marks as number[];
    if (marks.length > MAX_COUNT) return false;
    if (this.shift === LISTED) return true;
    for (let index = 1; index < marks.length; index++) if (marks[index] < marks[index - 1]) return false;
    return marks[marks.length - 1] - marks[0] < MAX_SPAN;
  }

  /** `undefined` if the key lacks the prefix. */
  markOf(key: PlainKey): Mark | undefined {
    const { fence, prefixLength, shift, marks } = this;
    if (prefixLength > 0 && !(key as string).startsWith((fence as string).slice(0, prefixLength)))
      return undefined;
    if (shift === LISTED) return textOf(key).slice(prefixLength);
    const steps = stepsAbove(
      windowOf(key, prefixLength, window),
      windowOf(fence, prefixLength, origin),
      shift,
    );
    return (marks[marks.length - 1] as number) + steps;
  }

  /** Whether all its bounds are certainly greater than `bound`, which is not above the fence. */
  liesAbove(bound: PlainKey): boolean {
    const mark = this.markOf(bound);
    return mark === undefined || mark < this.marks[0];
  }

  /** The bound may lie above the fence, and then takes its place. `crowding` measures its leaf. */
  tryInsert(bound: PlainKey, leaf: number, crowding: () => number): boolean {
    const mark = this.markOf(bound);
    if (mark === undefined || this.insertsLeft === 0) return false;
    const index = this.#indexFor(mark);
    // Which of two bounds in one step comes first is not known.
    if (this.marks[index] === mark) return false;
    if (!this.isExact && 2 ** (crowding() - 8 * this.prefixLength + this.shift) > MAX_DOUBT) return false;
    this.marks.splice(index, 0, mark);
    this.leaves.splice(index, 0, leaf);
    if (bound > this.fence) this.fence = bound;
    this.insertsLeft--;
    return true;
  }

  /** The fence cannot be removed, as the bound before it is not known. */
  tryRemove(bound: PlainKey): boolean {
    const index = this.#indexOf(bound);
    if (index < 0 || index === this.marks.length - 1) return false;
    this.marks.splice(index, 1);
    this.leaves.splice(index, 1);
    return true;
  }

  tryRepoint(bound: PlainKey, leaf: number): boolean {
    const index = this.#indexOf(bound);
    if (index >= 0) this.leaves[index] = leaf;
    return index >= 0;
  }

  /** The index of the entry that has this bound, or -1 if others have the same mark. */
  #indexOf(bound: PlainKey): number {
    const mark = this.markOf(bound);
    if (mark === undefined) return -1;
    const index = this.#indexFor(mark);
    return this.marks[index] === mark && this.marks[index + 1] !== mark ? index : -1;
  }

  /** The index of the first mark that is at least `mark`. */
  #indexFor(mark: Mark): number {
    let least = 0;
    for (let most = this.marks.length; least < most;) {
      const middle = (least + most) >> 1;
      if (this.marks[middle] < mark) least = middle + 1;
      else most = middle;
    }
    return least;
  }
}
