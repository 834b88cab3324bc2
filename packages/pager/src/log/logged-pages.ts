import { CHAIN_CELLS, DeltaChains } from '../format/delta-chains.ts';
import { countChanges, extraWeightOfChange } from '../format/delta.ts';
import type { Frame } from '../format/page.ts';
import { SECTOR_BYTES } from '../io/pager.ts';
import { corruptPage } from '../support/errors.ts';
import { NO_ROW, PageTable } from '../support/page-table.ts';

/** Where an image of a page lies in the log, and the checksum that it must have there. */
export interface LoggedImage {
  readonly position: number;
  readonly checksum: number;
}

/** What the log holds of one page, as of some commit. */
export interface LoggedPage {
  /** Its latest image. Without one, its deltas apply to the data file's copy. */
  readonly image: LoggedImage | undefined;
  /** No later commit has changed it. For the log's last commit, this is the very one that did. */
  readonly commit: number;
  /** Present if it has deltas since that image. Brings a verified copy of the page up to date. */
  readonly applyDeltas: ((page: Frame) => void) | undefined;
}

/** A page's row. Commits are counted from the start of the generation, and sector 0 stands for "no image". */
const COMMIT = 1;
const IMAGE_SECTOR = 2;
const IMAGE_CHECKSUM = 3;
const EXTRA_WEIGHT = 4;
const IMAGE_COMMIT = 5;
const CHAIN = 6;

/** Room for about ten inserts, so that most pages are rebuilt from one or two segments. */
const FIRST_SEGMENT_BYTES = 512;
/** A view that is at most this many changes behind learns of them without a pass over the table. */
const RECENT_CHANGES = 256;

/** The pages that one generation of the log has changed: the place of each one's image, and its deltas. */
export class LoggedPages {
  /** How many images and deltas it has taken in. */
  changeCount = 0;
  readonly #baseCommit: number;
  readonly #extraWeight: number;
  readonly #table = new PageTable(CHAIN - 1 + CHAIN_CELLS);
  /** Tagged with their commits. */
  readonly #chains = new DeltaChains(FIRST_SEGMENT_BYTES);
  /** The rows that a later image has replaced, oldest first. Views of earlier commits still need them. */
  readonly #earlierRows = new Map<number, Int32Array[]>();
  /** A ring of the latest changes, each a page and its commit. */
  readonly #recent = new Uint32Array(2 * RECENT_CHANGES);

  constructor(baseCommit: number, pageSize: number) {
    this.#baseCommit = baseCommit;
    this.#extraWeight = extraWeightOfChange(pageSize);
  }

  get size(): number {
    return this.#table.size;
  }

  /** In no order. */
  numbers(): Uint32Array {
    return this.#table.numbers();
  }

  get(number: number, commit: number): LoggedPage | undefined {
    const row = this.#table.find(number);
    if (row === NO_ROW) return undefined;
    const upTo = commit - this.#baseCommit;
    const { cells } = this.#table;
    if (cells[row + IMAGE_COMMIT] <= upTo) return this.#decode(cells, row, upTo);
    const earlier = this.#earlierRows.get(number)?.findLast((each) => each[IMAGE_COMMIT] <= upTo);
    return earlier && this.#decode(earlier, 0, upTo);
  }

  /** The pages that the commits after `commit` have changed. Some may come more than once. */
  changedAfter(commit: number): number[] {
    const after = commit - this.#baseCommit;
    const numbers: number[] = [];
    for (let change = this.changeCount - 1; numbers.length < RECENT_CHANGES; change--) {
      const at = 2 * (change % RECENT_CHANGES);
      if (change < 0 || this.#recent[at + 1] <= after) return numbers;
      numbers.push(this.#recent[at]);
    }
    const table = this.#table;
    return [...table.numbers()].filter((number) => table.cells[table.find(number) + COMMIT] > after);
  }

  /** The size in the log of a page's deltas since its last image. */
  deltaBytesOf(number: number): number {
    const row = this.#table.find(number);
    return row === NO_ROW ? 0 : DeltaChains.bytesOf(this.#table.cells, row + CHAIN);
  }

  deltaWeightOf(number: number): number {
    const row = this.#table.find(number);
    const { cells } = this.#table;
    return row === NO_ROW ? 0 : DeltaChains.bytesOf(cells, row + CHAIN) + cells[row + EXTRA_WEIGHT];
  }

  addImage(number: number, commit: number, { position, checksum }: LoggedImage): void {
    const row = this.#table.findOrAdd(number);
    const { cells, rowCells } = this.#table;
    if (cells[row + COMMIT] !== 0) {
      const rows = this.#earlierRows.get(number) ?? [];
      this.#earlierRows.set(number, rows);
      rows.push(cells.slice(row, row + rowCells));
    }
    cells[row + IMAGE_COMMIT] = this.#noteChange(row, commit);
    cells[row + IMAGE_SECTOR] = position / SECTOR_BYTES;
    cells[row + IMAGE_CHECKSUM] = checksum;
    cells[row + EXTRA_WEIGHT] = 0;
    DeltaChains.empty(cells, row + CHAIN);
  }

  /** Copies `length` bytes of changes. */
  addDelta(number: number, commit: number, source: DataView, from: number, length: number): void {
    const row = this.#table.findOrAdd(number);
    const { cells } = this.#table;
    if (this.#extraWeight > 0)
      cells[row + EXTRA_WEIGHT] += this.#extraWeight * countChanges(source, from, from + length);
    this.#chains.add(cells, row + CHAIN, this.#noteChange(row, commit), source, from, length);
  }

  /** Returns the commit as a row holds it. */
  #noteChange(row: number, commit: number): number {
    const { cells } = this.#table;
    const at = 2 * (this.changeCount++ % RECENT_CHANGES);
    this.#recent[at] = cells[row];
    return (this.#recent[at + 1] = cells[row + COMMIT] = commit - this.#baseCommit);
  }

  #decode(cells: Int32Array, row: number, upTo: number): LoggedPage {
    const position = (cells[row + IMAGE_SECTOR] >>> 0) * SECTOR_BYTES;
    // Deltas of the commit that wrote the page, and of earlier ones, are in it already.
    const applyDeltas = (page: Frame): void => {
      if (this.#chains.apply(cells, row + CHAIN, page, page.commit - this.#baseCommit, upTo)) return;
      page.vacate();
      throw corruptPage(cells[row], 'has a malformed delta in the log');
    };
    return {
      image: position === 0 ? undefined : { position, checksum: cells[row + IMAGE_CHECKSUM] >>> 0 },
      commit: this.#baseCommit + Math.min(cells[row + COMMIT], upTo),
      applyDeltas: DeltaChains.bytesOf(cells, row + CHAIN) > 0 ? applyDeltas : undefined,
    };
  }
}
