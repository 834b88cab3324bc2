/** A seeded source of numbers: a Weyl sequence through MurmurHash3's finaliser, so near seeds are unrelated. */
export class Random {
  #state = 0;

  /** Several seeds make one, so a stream can be derived for each part of a run. */
  constructor(...seeds: number[]) {
    for (const seed of seeds) this.#state = this.uint32() ^ seed;
  }

  uint32(): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return this.uint32() / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  bytes(size: number): Uint8Array {
    const words = new Uint32Array(Math.ceil(size / 4));
    for (let index = 0; index < words.length; index++) words[index] = this.uint32();
    return new Uint8Array(words.buffer, 0, size);
  }
}
