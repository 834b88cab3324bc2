import type { RouterContext } from '@aulid/core';
import { damaged, viewOf, type Pages } from '@aulid/pager';
import { randomBytes } from '@aulid/platform';
import { MODEL_KIND } from '../format/page-kinds.ts';
import type { GroupRecord } from './group-format.ts';
import { ModelPage, recordRoom, rowOffset, type Source } from './model-page.ts';

// The layout of the table's state.
const FIRST_PAGE_OFFSET = 0;
const LAST_LEAF_OFFSET = 4;
const STAMP_OFFSET = 8;

/** A page that would be left emptier than this is combined with a neighbour. */
const MIN_FILL = 0.25;

/** Where a group is: the index of its page in the table, and its row there. */
export interface Place {
  readonly page: number;
  readonly row: number;
}

/** The groups of an index in key order: a chain of pages, and their copies in memory. Changes are written through. */
export class ModelTable {
  pages: ModelPage[] = [];
  /** For each page, the start of its last row: the first eight bytes of its last fence. */
  heads = new Uint32Array(0);
  memoryBytes = 0;
  /** The most that one record may take. Two of them fit in a page. */
  readonly maxRecordBytes: number;
  readonly hasByteKeys: boolean;
  readonly #store: Pages;
  readonly #state: DataView;
  #epoch = -1;
  /** Each change gives the state a stamp that no other table or version of this one has. This is that of the copies. */
  #stamp = NaN;
  #lastStamp: number | undefined;

  constructor({ pages, keys }: RouterContext, state: DataView) {
    this.#store = pages;
    this.#state = state;
    this.hasByteKeys = typeof keys.least === 'string';
    this.maxRecordBytes = Math.floor(recordRoom(pages.pageSize) / 2);
  }

  /** The leaf of the keys above all fences. It is 0 if the groups stop short of it, or the index is empty. */
  get lastLeaf(): number {
    return this.#state.getUint32(LAST_LEAF_OFFSET, true);
  }

  set lastLeaf(leaf: number) {
    this.#state.setUint32(LAST_LEAF_OFFSET, leaf, true);
  }

  /** The place after the last group. */
  get end(): Place {
    return { page: this.pages.length, row: 0 };
  }

  after({ page, row }: Place): Place {
    return row + 1 < this.pages[page].groupCount ? { page, row: row + 1 } : { page: page + 1, row: 0 };
  }

  before({ page, row }: Place): Place | undefined {
    if (row > 0) return { page, row: row - 1 };
    return page === 0 ? undefined : { page: page - 1, row: this.pages[page - 1].groupCount - 1 };
  }

  /**
   * Must come before any other use in an operation: a rollback or a refresh may have replaced the pages. If neither
   * has touched the models it reads nothing, and after a refresh it reads only the pages that have changed.
   */
  keepCurrent(): void {
    if (this.#epoch !== this.#store.epoch) this.#catchUp();
  }

  /** Reads every page, and releases all. */
  load(): void {
    this.#epoch = -1;
    this.#stamp = NaN;
    this.#readChain(new Map(), () => this.#store.release());
  }

  /**
   * Puts `records` in the place of `count` groups from `place`. New pages are taken out of `reserved` for as long as it
   * has any. May release all pages.
   */
  replace(place: Place, count: number, records: readonly GroupRecord[], reserved: number[] = []): void {
    const store = this.#store;
    this.#lastStamp = (this.#lastStamp ?? randomStamp()) + 1;
    // Until the change is whole, the copies are those of no state.
    this.#stamp = NaN;
    const copy = this.pages.at(place.page);
    if (
      copy !== undefined &&
      count === 1 &&
      records.length === 1 &&
      this.#fits(copy, place.row, records[0])
    ) {
      this.memoryBytes -= copy.memoryBytes;
      copy.patch(store.patch(copy.number, MODEL_KIND), place.row, records[0]);
      this.memoryBytes += copy.memoryBytes;
      this.#setHead(place.page);
    } else this.#rewrite(place, count, records, reserved);
    this.#state.setFloat64(STAMP_OFFSET, (this.#stamp = this.#lastStamp), true);
  }

  #fits(copy: ModelPage, row: number, record: GroupRecord): boolean {
    return copy.usedBytes + record.byteLength - copy.recordBytesOf(row) <= recordRoom(this.#store.pageSize);
  }

  /** Writes the pages around the change anew. The first keeps its number, so the link to it stands. */
  #rewrite(place: Place, count: number, records: readonly GroupRecord[], reserved: number[]): void {
    const store = this.#store;
    const { pages } = this;
    const room = recordRoom(store.pageSize);
    let [from, to] = [place.page, place.page];
    let sources: Source[] = [];
    while (sources.length < place.row + count || (sources.length === 0 && to < pages.length))
      sources = sources.concat(pages[to++].sources());
    sources = [...sources.slice(0, place.row), ...records, ...sources.slice(place.row + count)];
    if (to === from || bytesOf(sources) < room * MIN_FILL) {
      if (from > 0) sources = pages[--from].sources().concat(sources);
      else if (to < pages.length) sources = sources.concat(pages[to++].sources());
    }

    const parts = cutIntoPages(sources, room, to === pages.length && count === 0);
    const old = pages.slice(from, to).map(({ number }) => number);
    const numbers = parts.map(() => old.shift() ?? reserved.shift() ?? store.allocate());
    const next = pages.at(to)?.number ?? 0;
    for (const number of old) store.free(number);
    const written = parts.map((part, index) => {
      const page = store.create(numbers[index], MODEL_KIND);
      const copy = ModelPage.write(page, this.hasByteKeys, part, numbers.at(index + 1) ?? next);
      store.release();
      return copy;
    });
    this.#adopt([...pages.slice(0, from), ...written, ...pages.slice(to)]);
    this.#state.setUint32(FIRST_PAGE_OFFSET, this.pages.at(0)?.number ?? 0, true);
  }

  #catchUp(): void {
    const store = this.#store;
    if (this.#state.getFloat64(STAMP_OFFSET, true) === this.#stamp) return void (this.#epoch = store.epoch);
    const unchanged = this.pages.filter(({ number }) => !store.isReplacedSince(this.#epoch, [number]));
    this.#readChain(new Map(unchanged.map((copy) => [copy.number, copy])));
  }

  /** If a read fails, nothing has changed. */
  #readChain(unchanged: ReadonlyMap<number, ModelPage>, afterEach?: () => void): void {
    const chain = new Map<number, ModelPage>();
    for (let number = this.#state.getUint32(FIRST_PAGE_OFFSET, true); number !== 0; afterEach?.()) {
      if (chain.has(number)) throw damaged('the pages of its models form a ring');
      const copy =
        unchanged.get(number) ?? ModelPage.read(this.#store.read(number, MODEL_KIND), this.hasByteKeys);
      chain.set(number, copy);
      number = copy.next;
    }
    this.#adopt([...chain.values()]);
    this.#stamp = this.#state.getFloat64(STAMP_OFFSET, true);
    this.#epoch = this.#store.epoch;
  }

  #adopt(pages: ModelPage[]): void {
    this.pages = pages;
    if (this.heads.length !== 2 * pages.length) this.heads = new Uint32Array(2 * pages.length);
    this.memoryBytes = this.heads.byteLength;
    for (let index = 0; index < pages.length; index++) {
      this.memoryBytes += pages[index].memoryBytes;
      this.#setHead(index);
    }
  }

  #setHead(index: number): void {
    const { words, groupCount } = this.pages[index];
    const at = rowOffset(groupCount - 1) / 4;
    this.heads[2 * index] = words[at];
    this.heads[2 * index + 1] = words[at + 1];
  }
}

/** Makes the pages full if the records are appended, and else about equally full. */
function cutIntoPages(sources: readonly Source[], room: number, isAppend: boolean): Source[][] {
  const total = bytesOf(sources);
  const aim = isAppend ? room : total / Math.ceil(total / room);
  const parts: Source[][] = [];
  let used = Infinity;
  for (const source of sources) {
    if (used >= aim || used + source.byteLength > room) {
      parts.push([]);
      used = 0;
    }
    parts[parts.length - 1].push(source);
    used += source.byteLength;
  }
  return parts;
}

function bytesOf(sources: readonly Source[]): number {
  return sources.reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** A whole number below 2^52, from which a double can count up for good. */
function randomStamp(): number {
  return Number(viewOf(randomBytes(8)).getBigUint64(0) >> 12n);
}
