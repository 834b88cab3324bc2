import { wordsOf, type EntryList } from '@aulid/core';
import { damaged } from '@aulid/pager';

/** A view of consecutive entries of a list that no longer grows. */
export class EntrySpan {
  readonly list: EntryList;
  readonly from: number;
  readonly length: number;
  readonly #words: Uint32Array;

  constructor(list: EntryList, from = 0, to = list.length) {
    this.list = list;
    this.from = from;
    this.length = to - from;
    this.#words = wordsOf(list.bounds.subarray(from, to));
  }

  get to(): number {
    return this.from + this.length;
  }

  get lastBound(): bigint {
    return this.bound(this.length - 1);
  }

  bound(index: number): bigint {
    return this.list.bounds[this.from + index];
  }

  leaf(index: number): number {
    return this.list.pointers[this.from + index];
  }

  /** How far one bound lies above another: exact, then rounded once. */
  distance(lower: number, upper: number): number {
    const words = this.#words;
    return (words[2 * upper + 1] - words[2 * lower + 1]) * 2 ** 32 + (words[2 * upper] - words[2 * lower]);
  }

  /** Fitting a model to the unordered entries of a damaged file might never end. */
  assertAscending(): void {
    if (this.length === 0) throw damaged('an inner node has no entries');
    for (let index = 1; index < this.length; index++) {
      if (this.distance(index - 1, index) <= 0) throw damaged('its inner entries are out of order');
    }
  }

  /** `count` spans of nearly equal length. */
  divide(count: number): EntrySpan[] {
    const cut = (index: number): number => Math.round((this.length * index) / count);
    return Array.from({ length: count }, (_, index) => this.slice(cut(index), cut(index + 1)));
  }

  slice(from: number, to: number): EntrySpan {
    return new EntrySpan(this.list, this.from + from, this.from + to);
  }
}
