import type { RouterContext } from '@aulid/core';
import type { Page, Pages } from '@aulid/pager';
import { METANODE_KIND } from '../format/page-kinds.ts';
import { METANODE_PAGES_OFFSET } from '../format/state.ts';
import { ROW_WORDS, type Rows, type TablePages } from './table-pages.ts';

const HEADER_WORDS = 4;
const MAX_PAGES = 4;

/** A small table in up to four pages, which the state names. Each is filled before the next is begun. */
export class FixedTablePages implements TablePages {
  readonly capacity: number;
  numbers: number[] = [];
  readonly #pages: Pages;
  readonly #state: DataView;
  readonly #rowsPerPage: number;

  constructor({ pages, state }: Pick<RouterContext, 'pages' | 'state'>) {
    const { rootTableBytes } = pages.version;
    const pageBytes = Math.min(pages.pageSize, rootTableBytes);
    this.#pages = pages;
    this.#state = state;
    this.#rowsPerPage = Math.floor((pageBytes / 4 - HEADER_WORDS) / ROW_WORDS);
    this.capacity = this.#rowsPerPage * Math.min(rootTableBytes / pageBytes, MAX_PAGES);
  }

  /** Pages are copied whole, unused rows included. */
  get initialRoom(): number {
    return this.capacity;
  }

  load({ table, rootCount }: Rows): void {
    this.numbers = Array.from({ length: this.#pagesFor(rootCount) }, (_, index) => {
      const { words, base, number } = this.#pages.read(
        this.#state.getUint32(offsetOf(index), true),
        METANODE_KIND,
      );
      const part = this.#partOf(table, index);
      part.set(words.subarray(base + HEADER_WORDS, base + HEADER_WORDS + part.length));
      return number;
    });
  }

  update({ table }: Rows, index: number): void {
    const { words, base } = this.#edit(Math.floor(index / this.#rowsPerPage));
    const row = table.subarray(index * ROW_WORDS, (index + 1) * ROW_WORDS);
    words.set(row, base + HEADER_WORDS + (index % this.#rowsPerPage) * ROW_WORDS);
  }

  splice(
    { table, rootCount }: Rows,
    index: number,
    removed: number,
    added: number,
    reserved: number[],
  ): void {
    this.#resize(this.#pagesFor(rootCount), reserved);
    const end = added === removed ? this.#pagesFor(index + added) : this.numbers.length;
    for (let page = Math.floor(index / this.#rowsPerPage); page < end; page++) {
      const { words, base } = this.#edit(page);
      words.set(this.#partOf(table, page), base + HEADER_WORDS);
    }
  }

  #resize(count: number, reserved: number[]): void {
    const { numbers } = this;
    for (const number of numbers.splice(count)) this.#pages.free(number);
    while (numbers.length < count) {
      numbers.push(this.#pages.create(reserved.shift() ?? this.#pages.allocate(), METANODE_KIND).number);
    }
    for (let index = 0; index < MAX_PAGES; index++)
      this.#state.setUint32(offsetOf(index), numbers.at(index) ?? 0, true);
  }

  #edit(page: number): Page {
    return this.#pages.edit(this.numbers[page], METANODE_KIND);
  }

  #pagesFor(rowCount: number): number {
    return Math.ceil(rowCount / this.#rowsPerPage);
  }

  #partOf(table: Uint32Array, page: number): Uint32Array {
    const words = this.#rowsPerPage * ROW_WORDS;
    return table.subarray(page * words, (page + 1) * words);
  }
}

function offsetOf(page: number): number {
  return METANODE_PAGES_OFFSET + 4 * page;
}
