import type { Ordinal } from './key-samples.ts';

export interface ModelPair {
  readonly key: Ordinal;
  readonly value: unknown;
  /** Grows with each insert, and stays when a value is replaced. */
  readonly id: number;
}

export interface ModelBounds {
  gte?: Ordinal;
  gt?: Ordinal;
  lte?: Ordinal;
  lt?: Ordinal;
}

/** What an index must behave like: an array, sorted by key and then by arrival. */
export class SortedModel {
  pairs: ModelPair[] = [];
  readonly #duplicates: boolean;

  constructor(duplicates: boolean) {
    this.#duplicates = duplicates;
  }

  within(bounds: ModelBounds): ModelPair[] {
    return this.pairs.slice(...this.#indexesOf(bounds));
  }

  put(pair: ModelPair): void {
    const [from, to] = this.#indexesOf({ gte: pair.key, lte: pair.key });
    if (this.#duplicates || from === to) this.pairs.splice(to, 0, pair);
    else this.pairs[from] = { ...pair, id: this.pairs[from].id };
  }

  deleteWithin(bounds: ModelBounds): number {
    const [from, to] = this.#indexesOf(bounds);
    return this.pairs.splice(from, to - from).length;
  }

  deletePair(pair: ModelPair): void {
    this.pairs.splice(this.pairs.indexOf(pair), 1);
  }

  #indexesOf({ gte, gt, lte, lt }: ModelBounds): [from: number, to: number] {
    const from = this.#firstWhere(
      (key) => (gte === undefined || key >= gte) && (gt === undefined || key > gt),
    );
    const to = this.#firstWhere((key) => (lte !== undefined && key > lte) || (lt !== undefined && key >= lt));
    return [from, Math.max(from, to)];
  }

  #firstWhere(holds: (key: Ordinal) => boolean): number {
    let [low, high] = [0, this.pairs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(this.pairs[middle].key)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
