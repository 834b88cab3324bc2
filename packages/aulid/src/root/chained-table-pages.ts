import { firstWhere, type RouterContext } from '@aulid/core';
import { damaged, type Page, type Pages } from '@aulid/pager';
import { CHAINED_METANODE_KIND } from '../format/page-kinds.ts';
import { METANODE_PAGES_OFFSET } from '../format/state.ts';
import { ROW_BYTES, ROW_WORDS, type Rows, type TablePages } from './table-pages.ts';

const NEXT_WORD = 4;
const COUNT_WORD = 5;
const HEADER_WORDS = 6;
/** A page that would be left emptier than this is combined with a neighbour. */
const MIN_FILL = 0.25;

/** A table in a chain of pages that need not be full, so that a new row changes one or two pages, however many there are. */
export class ChainedTablePages implements TablePages {
  readonly capacity: number;
  readonly initialRoom = 0;
  readonly numbers: number[] = [];
  /** For each page, the number of rows in it and before it. */
  readonly #ends: number[] = [];
  readonly #pages: Pages;
  readonly #state: DataView;
  readonly #rowsPerPage: number;

  constructor({ pages, state }: Pick<RouterContext, 'pages' | 'state'>) {
    this.#pages = pages;
    this.#state = state;
    const rowsPerPage = Math.floor((pages.pageSize / 4 - HEADER_WORDS) / ROW_WORDS);
    this.#rowsPerPage = rowsPerPage;
    this.capacity = Math.floor(pages.version.rootTableBytes / ROW_BYTES);
    pages.validate(
      CHAINED_METANODE_KIND,
      (page) => page.word(COUNT_WORD) > 0 && page.word(COUNT_WORD) <= rowsPerPage,
    );
  }

  load({ table, rootCount }: Rows): void {
    const rows = table.subarray(0, rootCount * ROW_WORDS);
    this.numbers.length = this.#ends.length = 0;
    let filled = 0;
    let number = this.#state.getUint32(METANODE_PAGES_OFFSET, true);
    while (number !== 0) {
      const page = this.#pages.read(number, CHAINED_METANODE_KIND);
      const first = page.base + HEADER_WORDS;
      const part = page.words.subarray(first, first + page.word(COUNT_WORD) * ROW_WORDS);
      if (filled + part.length > rows.length) break;
      rows.set(part, filled);
      filled += part.length;
      this.numbers.push(number);
      this.#ends.push(filled / ROW_WORDS);
      number = page.word(NEXT_WORD);
    }
    if (number !== 0 || filled < rows.length) throw damaged('its metanode has a wrong number of roots');
  }

  update({ table }: Rows, index: number): void {
    const at = this.#pageOf(index);
    const page = this.#pages.patch(this.numbers[at], CHAINED_METANODE_KIND);
    const word = HEADER_WORDS + (index - this.#startOf(at)) * ROW_WORDS;
    page.words.set(table.subarray(index * ROW_WORDS, (index + 1) * ROW_WORDS), page.base + word);
    page.declareSet(4 * word, ROW_BYTES);
  }

  splice({ table }: Rows, index: number, removed: number, added: number, reserved: number[]): void {
    const { numbers } = this;
    // The pages from `from` up to `to` are written anew. The first keeps its number, so the link to it stands.
    let from = this.#pageOf(index);
    let to = Math.min(this.#pageOf(index + Math.max(removed - 1, 0)) + 1, numbers.length);
    const rowCount = (): number => this.#startOf(to) - this.#startOf(from) + added - removed;
    if (rowCount() < this.#rowsPerPage * MIN_FILL) {
      if (from > 0) from--;
      else if (to < numbers.length) to++;
    }
    const [start, count, next] = [this.#startOf(from), rowCount(), numbers.at(to) ?? 0];
    const length = Math.ceil(count / this.#rowsPerPage);
    const old = numbers.slice(from, to);
    const written = Array.from({ length }, () => old.shift() ?? reserved.shift() ?? this.#pages.allocate());
    const ends = written.map((_, page) => start + Math.round((count * (page + 1)) / length));
    for (const number of old) this.#pages.free(number);
    written.forEach((number, page) => {
      const part = table.subarray((page === 0 ? start : ends[page - 1]) * ROW_WORDS, ends[page] * ROW_WORDS);
      writePage(this.#pages.create(number, CHAINED_METANODE_KIND), part, written.at(page + 1) ?? next);
    });

    for (let page = to; page < numbers.length; page++) this.#ends[page] += added - removed;
    numbers.splice(from, to - from, ...written);
    this.#ends.splice(from, to - from, ...ends);
    this.#state.setUint32(METANODE_PAGES_OFFSET, numbers.at(0) ?? 0, true);
  }

  /** The index of the page that holds a row. A row past the end belongs to the last page. */
  #pageOf(row: number): number {
    return firstWhere(0, this.#ends.length - 1, (page) => this.#ends[page] > row);
  }

  #startOf(page: number): number {
    return page === 0 ? 0 : this.#ends[page - 1];
  }
}

function writePage(page: Page, rows: Uint32Array, next: number): void {
  page.setWord(NEXT_WORD, next);
  page.setWord(COUNT_WORD, rows.length / ROW_WORDS);
  page.words.set(rows, page.base + HEADER_WORDS);
}
