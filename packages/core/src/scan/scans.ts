import type { Page } from '@aulid/pager';
import type { Columns, KeyType, Pair, ValueOutput, ValueType } from '../api/types.ts';
import type { Cursor } from './cursor.ts';
import { FixedLayout } from '../leaf/fixed-layout.ts';
import type { KeyCodec } from '../codecs/key-codecs.ts';
import { keyAt, SLOT_WORDS, slotWord, VALUE_WORD } from '../leaf/leaf.ts';
import type { ValueCodec } from '../codecs/value-codecs.ts';

export interface Codecs<K extends KeyType, V extends ValueType> {
  readonly keys: KeyCodec<K>;
  readonly values: ValueCodec<V>;
}

/** The iterators are classes, for a generator takes several times as long over each step. */
abstract class Scan<K extends KeyType, V extends ValueType, T> implements IterableIterator<T> {
  protected readonly cursor: Cursor;
  protected readonly codecs: Codecs<K, V>;

  constructor(cursor: Cursor, codecs: Codecs<K, V>) {
    this.cursor = cursor;
    this.codecs = codecs;
  }

  abstract next(): IteratorResult<T, undefined>;

  return(): IteratorResult<T, undefined> {
    this.cursor.finish();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  protected decodeValue(leaf: Page, slot: number): ValueOutput<V> {
    try {
      return this.codecs.values.decode(leaf, slot);
    } catch (error) {
      this.cursor.fail(error);
      throw error;
    }
  }
}

// As the built-in iterators do, scans inherit `map`, `take` and the like where the runtime has them.
Object.setPrototypeOf(Scan.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object);

export class PairScan<K extends KeyType, V extends ValueType> extends Scan<K, V, Pair<K, V>> {
  next(): IteratorResult<Pair<K, V>, undefined> {
    // With one result object for both cases, the compiler need not allocate it in a `for...of`.
    const done = this.cursor.available() === 0;
    return { done, value: done ? undefined : this.#takePair() } as IteratorResult<Pair<K, V>, undefined>;
  }

  #takePair(): Pair<K, V> {
    const { leaf } = this.cursor;
    const slot = this.cursor.take(1);
    return [this.codecs.keys.decode(leaf, slotWord(leaf, slot)), this.decodeValue(leaf, slot)];
  }
}

export class ValueScan<K extends KeyType, V extends ValueType> extends Scan<K, V, ValueOutput<V>> {
  next(): IteratorResult<ValueOutput<V>, undefined> {
    const { cursor } = this;
    if (cursor.available() === 0) return { done: true, value: undefined };
    return { done: false, value: this.decodeValue(cursor.leaf, cursor.take(1)) };
  }
}

export class ColumnScan<K extends KeyType, V extends ValueType> extends Scan<K, V, Columns<K, V>> {
  readonly #batchSize: number;

  constructor(cursor: Cursor, codecs: Codecs<K, V>, batchSize: number) {
    super(cursor, codecs);
    this.#batchSize = batchSize;
  }

  next(): IteratorResult<Columns<K, V>, undefined> {
    const { cursor } = this;
    if (cursor.available() === 0) return { done: true, value: undefined };
    const keys = new BigUint64Array(Math.min(this.#batchSize, cursor.limit));
    try {
      const values =
        this.codecs.values.layout instanceof FixedLayout ? this.#fillIntegers(keys) : this.#fillAny(keys);
      const batch = { keys: this.codecs.keys.decodeColumn(shortened(keys, values.length)), values };
      return { done: false, value: batch as Columns<K, V> };
    } catch (error) {
      cursor.fail(error);
      throw error;
    }
  }

  #fillIntegers(keys: BigUint64Array): BigUint64Array {
    const { cursor } = this;
    const values = new BigUint64Array(keys.length);
    const step = cursor.reverse ? -SLOT_WORDS / 2 : SLOT_WORDS / 2;
    let filled = 0;
    while (filled < keys.length && cursor.available() > 0) {
      const { leaf } = cursor;
      const { longs } = leaf;
      const count = Math.min(cursor.available(), keys.length - filled);
      let at = slotWord(leaf, cursor.take(count)) >> 1;
      for (const end = filled + count; filled < end; filled++, at += step) {
        keys[filled] = longs[at];
        values[filled] = longs[at + VALUE_WORD / 2];
      }
    }
    return shortened(values, filled);
  }

  #fillAny(keys: BigUint64Array): ValueOutput<V>[] {
    const { cursor } = this;
    const values: ValueOutput<V>[] = [];
    while (values.length < keys.length && cursor.available() > 0) {
      const { leaf } = cursor;
      const slot = cursor.take(1);
      keys[values.length] = keyAt(leaf, slot);
      values.push(this.codecs.values.decode(leaf, slot));
    }
    return values;
  }
}

function shortened(column: BigUint64Array, length: number): BigUint64Array {
  return length === column.length ? column : column.slice(0, length);
}
