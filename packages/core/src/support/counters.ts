/** Named counts in a structure's state, each a double, that commit and roll back with the pages. */
export class Counters<Name extends string> {
  readonly #names: readonly Name[];
  readonly #counts: Float64Array;

  constructor(state: DataView, byteOffset: number, names: readonly Name[]) {
    this.#names = names;
    this.#counts = new Float64Array(state.buffer, state.byteOffset + byteOffset, names.length);
  }

  count(name: Name): void {
    this.#counts[this.#names.indexOf(name)]++;
  }

  toRecord(): Record<string, number> {
    return Object.fromEntries(this.#names.map((name, index) => [name, this.#counts[index]]));
  }
}
