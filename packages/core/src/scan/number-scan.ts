import type { Page, Pages } from '@aulid/pager';
import type { AnyKeyType, AnyValueType, Pair } from '../api/data-types.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { NumberCodec } from '../codecs/numbers.ts';
import { Uint64 } from '../keys/uint64.ts';
import { IntegerColumns, NO_ROWS } from '../leaf/leaf-layout.ts';
import type { Cursor } from './cursor.ts';
import { pairOf, Scan } from './scans.ts';

const MAX_ROWS = 128;
/** A scan without a limit may be left after a pair or two, so it looks this far ahead at first. */
const FIRST_ROWS = 8;

/** The rows of the last scan that ended. Making new ones would cost a short scan more than its pairs do. */
let spareRows: IntegerColumns | undefined;
const lastKey = new Uint64();

/**
 * `PairScan` for 64-bit keys and values without duplicates. It unpacks the next pairs of a leaf together, which leaves
 * `next` so short that the compiler puts it into the caller's loop. Each pair is still allocated, because the last step's
 * value must be `undefined`. The cursor learns of the pairs that were given out when those run out, or when anything
 * has changed.
 */
export class NumberPairScan<K extends AnyKeyType, V extends AnyValueType> extends Scan<K, V, Pair<K, V>> {
  readonly #keys: NumberCodec<unknown>;
  readonly #values: NumberCodec<unknown>;
  #rows = NO_ROWS;
  #given = 0;
  #unpacked = 0;
  // The cursor's own check that it is up to date, inlined.
  #pages!: Pages;
  #unpackedAt = 0;
  #leaf!: Page;
  #leafNumber = 0;

  constructor(cursor: Cursor, codecs: Codecs<K, V>) {
    super(cursor, codecs);
    this.#keys = codecs.keys.numbers as NumberCodec<unknown>;
    this.#values = codecs.values.numbers as NumberCodec<unknown>;
  }

  next(): IteratorResult<Pair<K, V>, undefined> {
    // With one result object for both cases, the compiler need not allocate it in a `for...of`.
    const done =
      !(
        this.#given < this.#unpacked &&
        this.#pages.clock === this.#unpackedAt &&
        this.#leaf.number === this.#leafNumber
      ) && !this.#unpack();
    return { done, value: done ? undefined : this.#givePair() } as IteratorResult<Pair<K, V>, undefined>;
  }

  override return(): IteratorResult<Pair<K, V>, undefined> {
    this.#giveBackRows();
    return super.return();
  }

  #givePair(): unknown[] {
    const row = this.#given++;
    return pairOf(this.#keys.decodeAt(this.#rows.keys, row), this.#values.decodeAt(this.#rows.values, row));
  }

  /** Returns false if the scan is over. */
  #unpack(): boolean {
    const { cursor } = this;
    const given = this.#given;
    this.#given = this.#unpacked = 0;
    if (given > 0) cursor.pass(given, lastKey.load(this.#rows.keyWords, 2 * (given - 1)));
    const available = cursor.available();
    if (available === 0) {
      this.#giveBackRows();
      return false;
    }
    if (this.#rows === NO_ROWS) {
      this.#rows = spareRows ?? new IntegerColumns(MAX_ROWS);
      spareRows = undefined;
    }
    const wanted = cursor.limit === Infinity ? Math.max(4 * given, FIRST_ROWS) : MAX_ROWS;
    const count = Math.min(available, wanted, MAX_ROWS) | 0;
    cursor.layout.readColumns?.(cursor.leaf, cursor.nextSlot, count, cursor.reverse ? -1 : 1, this.#rows, 0);
    this.#unpacked = count;
    this.#pages = cursor.pages;
    this.#unpackedAt = cursor.pages.clock;
    this.#leaf = cursor.leaf;
    this.#leafNumber = this.#leaf.number;
    return true;
  }

  #giveBackRows(): void {
    if (this.#rows !== NO_ROWS) spareRows = this.#rows;
    this.#rows = NO_ROWS;
    this.#given = this.#unpacked = 0;
  }
}
