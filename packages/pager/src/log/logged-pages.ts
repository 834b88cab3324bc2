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

/** What the log holds of one page. */
export interface LoggedPage {
  /** Its latest image. Without one, its deltas apply to the data file's copy. */
  readonly image: LoggedImage | undefined;
  /** The last commit that changed it. */
  readonly commit: number;
  /** Whether it has deltas since that image. */
  readonly hasDeltas: boolean;
}

/** A page's row. Commits are counted from the start of the generation, and sector 0 stands for "no image". */
const COMMIT = 1;
const IMAGE_SECTOR = 2;
const IMAGE_CHECKSUM = 3;
const EXTRA_WEIGHT = 4;
const CHAIN = 5;

/** Room for about ten inserts, so that most pages are rebuilt from one or two segments. */
const FIRST_SEGMENT_BYTES = 512;

/** The pages that one generation of the log has changed: the place of each one's image, and its deltas. */
export class LoggedPages {
  readonly #baseCommit: number;
  readonly #extraWeight: number;
  readonly #table = new PageTable(CHAIN - 1 + CHAIN_CELLS);
  /** Tagged with their commits. */
  readonly #chains = new DeltaChains(FIRST_SEGMENT_BYTES);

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

  get(number: number): LoggedPage | undefined {
    const row = this.#table.find(number);
    if (row === NO_ROW) return undefined;
    const { cells } = this.#table;
    const position = (cells[row + IMAGE_SECTOR] >>> 0) * SECTOR_BYTES;
    return {
      image: position === 0 ? undefined : { position, checksum: cells[row + IMAGE_CHECKSUM] >>> 0 },
      commit: this.#baseCommit + (cells[row + COMMIT] >>> 0),
      hasDeltas: DeltaChains.bytesOf(cells, row + CHAIN) > 0,
    };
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
    const { cells } = this.#table;
    cells[row + COMMIT] = commit - this.#baseCommit;
    cells[row + IMAGE_SECTOR] = position / SECTOR_BYTES;
    cells[row + IMAGE_CHECKSUM] = checksum;
    cells[row + EXTRA_WEIGHT] = 0;
    DeltaChains.empty(cells, row + CHAIN);
  }

  /** Copies `length` bytes of changes. */
  addDelta(number: number, commit: number, source: DataView, from: number, length: number): void {
    const row = this.#table.findOrAdd(number);
    const { cells } = this.#table;
    cells[row + COMMIT] = commit - this.#baseCommit;
    if (this.#extraWeight > 0)
      cells[row + EXTRA_WEIGHT] += this.#extraWeight * countChanges(source, from, from + length);
    this.#chains.add(cells, row + CHAIN, commit - this.#baseCommit, source, from, length);
  }

  /** Brings a verified page up to date. Deltas of the commit that wrote it, and of earlier ones, are in it already. */
  applyDeltas(page: Frame): void {
    const { number } = page;
    const chain = this.#table.find(number) + CHAIN;
    if (this.#chains.apply(this.#table.cells, chain, page, page.commit - this.#baseCommit, Infinity)) return;
    page.vacate();
    throw corruptPage(number, 'has a malformed delta in the log');
  }
}
