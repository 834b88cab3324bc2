import { keyChunks, type Hardness } from '../keys/key-generators.ts';
import { randomBelow, seededRandom, shuffle } from '../random.ts';

/** Stored keys in random order, with their values. */
export interface Sample {
  keys: BigUint64Array;
  ranks: Uint32Array;
}

const SAMPLE_KEYS = 200_000;

/** One rank from each of equally long stretches, in rising order. */
function sampleRanks(count: number): Uint32Array {
  const random = seededRandom(1);
  const length = Math.min(count, SAMPLE_KEYS);
  const startOf = (stretch: number): number => Math.floor((stretch * count) / length);
  return Uint32Array.from(
    { length },
    (_, at) => startOf(at) + randomBelow(startOf(at + 1) - startOf(at), random),
  );
}

/** Streams generated keys, each with its rank as the value, and keeps a sample of them. */
export class PairStream implements IterableIterator<[bigint, number]> {
  /** The time spent on making keys, which is no part of a load. */
  generatorSeconds = 0;
  readonly #chunks: Iterator<BigUint64Array, void>;
  readonly #sampleRanks: Uint32Array;
  readonly #sampleKeys: BigUint64Array;
  #sampled = 0;
  #chunk: BigUint64Array = new BigUint64Array(0);
  /** The rank of the chunk's first key. */
  #chunkRank = 0;
  #at = 0;

  constructor(hardness: Hardness, count: number) {
    this.#chunks = keyChunks(hardness, count);
    this.#sampleRanks = sampleRanks(count);
    this.#sampleKeys = new BigUint64Array(this.#sampleRanks.length);
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<[bigint, number]> {
    if (this.#at === this.#chunk.length && !this.#nextChunk()) return { done: true, value: undefined };
    return { done: false, value: [this.#chunk[this.#at], this.#chunkRank + this.#at++] };
  }

  /** Call it once the stream has ended. */
  sample(): Sample {
    // Equal seeds give both columns the same order.
    return {
      keys: shuffle(this.#sampleKeys.slice(), seededRandom(2)),
      ranks: shuffle(this.#sampleRanks.slice(), seededRandom(2)),
    };
  }

  #nextChunk(): boolean {
    const start = performance.now();
    const { done, value: chunk } = this.#chunks.next();
    if (done) return false;
    this.#chunkRank += this.#chunk.length;
    this.#chunk = chunk;
    this.#at = 0;
    for (; this.#sampleRanks[this.#sampled] < this.#chunkRank + chunk.length; this.#sampled++) {
      this.#sampleKeys[this.#sampled] = chunk[this.#sampleRanks[this.#sampled] - this.#chunkRank];
    }
    this.generatorSeconds += (performance.now() - start) / 1000;
    return true;
  }
}
