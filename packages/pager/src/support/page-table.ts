export const NO_ROW = -1;

const FIRST_ROW_BITS = 4;
/** A table with more rows than this gives them up when it is cleared. */
const MAX_KEPT_ROW_BITS = 12;

/**
 * A hash table from a page's number to a row of 32-bit integers. A write to a large file looks up several such tables,
 * and a `Map` of objects costs three cache misses each time where this costs one.
 *
 * A row is named by its index in `cells`, where its page number lies. Its fields follow that.
 */
export class PageTable {
  size = 0;
  cells: Int32Array;
  /** The distance between two rows. An empty row is all zero. */
  readonly rowCells: number;
  #rowBits = FIRST_ROW_BITS;

  constructor(fields: number) {
    this.rowCells = 1 + fields;
    this.cells = this.#emptyCells();
  }

  find(number: number): number {
    if (this.size === 0) return NO_ROW;
    const row = this.#probe(number);
    return this.cells[row] === 0 ? NO_ROW : row;
  }

  /** Finds a page's row, or adds one of zeros. That may move all rows, and replace `cells`. Page 0 has no row. */
  findOrAdd(number: number): number {
    let row = this.#probe(number);
    if (this.cells[row] !== 0) return row;
    if (2 * ++this.size > 1 << this.#rowBits) {
      this.#grow();
      row = this.#probe(number);
    }
    this.cells[row] = number;
    return row;
  }

  /** The page numbers, in no order. */
  numbers(): Uint32Array {
    const numbers = new Uint32Array(this.size);
    for (let row = 0, count = 0; count < numbers.length; row += this.rowCells) {
      if (this.cells[row] !== 0) numbers[count++] = this.cells[row];
    }
    return numbers;
  }

  clear(): void {
    const isMostlyUnused = this.#rowBits > FIRST_ROW_BITS && 16 * this.size < 1 << this.#rowBits;
    this.size = 0;
    if (this.#rowBits <= MAX_KEPT_ROW_BITS && !isMostlyUnused) return void this.cells.fill(0);
    this.#rowBits = FIRST_ROW_BITS;
    this.cells = this.#emptyCells();
  }

  /** The page's row, or the empty one where it would go. */
  #probe(number: number): number {
    const { cells } = this;
    let row = (Math.imul(number, 0x9e3779b1) >>> (32 - this.#rowBits)) * this.rowCells;
    while (cells[row] !== number && cells[row] !== 0) {
      row += this.rowCells;
      if (row === cells.length) row = 0;
    }
    return row;
  }

  #grow(): void {
    const old = this.cells;
    this.#rowBits++;
    this.cells = this.#emptyCells();
    for (let from = 0; from < old.length; from += this.rowCells) {
      if (old[from] === 0) continue;
      const to = this.#probe(old[from]);
      for (let cell = 0; cell < this.rowCells; cell++) this.cells[to + cell] = old[from + cell];
    }
  }

  #emptyCells(): Int32Array {
    return new Int32Array(this.rowCells << this.#rowBits);
  }
}
