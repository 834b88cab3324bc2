const MAX_BLOCK_KEYS = 512;

/** A growing set of plain keys, in order. It lies in blocks, so that an insert moves few of them. */
export class SortedKeys {
  /** None is empty. */
  readonly #blocks: string[][] = [];

  /** `key` must be new. */
  add(key: string): void {
    if (this.#blocks.length === 0) return void this.#blocks.push([key]);
    const [position, slot] = this.#find(key);
    const block = this.#blocks[position];
    block.splice(slot, 0, key);
    if (block.length > MAX_BLOCK_KEYS) this.#blocks.splice(position + 1, 0, block.splice(MAX_BLOCK_KEYS / 2));
  }

  firstFrom(key: string): string | undefined {
    const [position, slot] = this.#find(key);
    return this.#blocks.at(position)?.[slot];
  }

  lastBefore(key: string): string | undefined {
    const [position, slot] = this.#find(key);
    return slot > 0 ? this.#blocks[position][slot - 1] : this.#blocks[position - 1]?.at(-1);
  }

  /** The place of the first key that is at least `key`, or else the end of the last block. */
  #find(key: string): [position: number, slot: number] {
    const blocks = this.#blocks;
    const position = countWhile(blocks.length - 1, (at) => blocks[at][blocks[at].length - 1] < key);
    const block = blocks.at(position) ?? [];
    return [position, countWhile(block.length, (at) => block[at] < key)];
  }
}

/** A binary search among `length` places, of which those that `isBefore` holds for come first. */
function countWhile(length: number, isBefore: (at: number) => boolean): number {
  let least = 0;
  for (let most = length; least < most;) {
    const middle = (least + most) >> 1;
    if (isBefore(middle)) least = middle + 1;
    else most = middle;
  }
  return least;
}
