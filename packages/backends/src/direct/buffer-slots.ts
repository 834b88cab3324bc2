export const MAX_BLOCK_BYTES = 2 ** 16;

/** Lends out the parts of a buffer, each with room for a block of any size. */
export class BufferSlots {
  readonly #free: Uint8Array[] = [];
  readonly #waiting: ((slot: Uint8Array) => void)[] = [];

  constructor(buffer: Uint8Array) {
    for (let at = 0; at < buffer.length; at += MAX_BLOCK_BYTES)
      this.#free.push(buffer.subarray(at, at + MAX_BLOCK_BYTES));
  }

  take(): Uint8Array | Promise<Uint8Array> {
    return this.#free.pop() ?? new Promise((resolve) => this.#waiting.push(resolve));
  }

  giveBack(slot: Uint8Array): void {
    const next = this.#waiting.shift();
    if (next === undefined) this.#free.push(slot);
    else next(slot);
  }
}
