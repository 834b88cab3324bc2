import type { Columns, AnyKeyType, AnyValueType } from '../api/data-types.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { NumberCodec } from '../codecs/numbers.ts';
import type { Uint64 } from '../keys/uint64.ts';
import { NO_ROWS } from '../leaf/leaf-layout.ts';
import { Value } from '../leaf/value.ts';
import type { Cursor } from './cursor.ts';
import { Scan } from './scans.ts';

const GROWTH = 8;

/** Gives pairs in batches: 64-bit types as typed arrays, and the others as plain ones. */
export class ColumnScan<K extends AnyKeyType, V extends AnyValueType> extends Scan<K, V, Columns<K, V>> {
  readonly #batchSize: number;
  /** The rows that the last batch had room for. The first starts small, as many scans are short. */
  #capacity = 0;

  constructor(cursor: Cursor, codecs: Codecs<K, V>, batchSize: number) {
    super(cursor, codecs);
    this.#batchSize = batchSize;
  }

  next(): IteratorResult<Columns<K, V>, undefined> {
    if (this.cursor.available() === 0) return { done: true, value: undefined };
    try {
      const batch = this.#takeBatch() as Columns<K, V>;
      // The only pair left may have been taken back, and found deleted.
      return batch.keys.length > 0 ? { done: false, value: batch } : this.next();
    } catch (error) {
      this.cursor.fail(error);
      throw error;
    }
  }

  #takeBatch(): { keys: unknown; values: unknown } {
    const { cursor, codecs } = this;
    const { layout } = cursor;
    const maxRows = Math.min(this.#batchSize, cursor.limit);
    let stored = NO_ROWS;
    const decoded = { keys: [] as unknown[], values: [] as unknown[] };
    const hasNumbers = codecs.keys.numbers !== undefined || codecs.values.numbers !== undefined;
    const value = new Value();
    let [rows, room] = [0, 0];
    while (rows < maxRows && cursor.available() > 0) {
      const ready = Math.min(cursor.available(), maxRows - rows);
      if (rows + ready > room) {
        room = this.#capacity = Math.min(Math.max(rows + ready, GROWTH * room, this.#capacity), maxRows);
        if (hasNumbers) stored = stored.enlarged(room);
      }
      const { leaf } = cursor;
      if (layout.readColumns !== undefined) {
        layout.readColumns(leaf, cursor.take(ready), ready, cursor.reverse ? -1 : 1, stored, rows);
        rows += ready;
        continue;
      }
      const slot = cursor.take(1);
      if (codecs.keys.numbers === undefined) decoded.keys.push(codecs.keys.decode(cursor.key));
      else stored.keys[rows] = (cursor.key as Uint64).toPlain();
      if (codecs.values.numbers === undefined) {
        try {
          decoded.values.push(codecs.valueAt(leaf, slot));
        } catch (error) {
          cursor.takeBack(error);
          decoded.keys.length &&= rows;
          continue;
        }
      } else {
        layout.readValue(leaf, slot, value);
        stored.values[rows] = value.integer.toPlain();
      }
      rows++;
    }
    const columnOf = (name: 'keys' | 'values', numbers: NumberCodec<unknown> | undefined): unknown =>
      numbers?.decodeColumn(rows === room ? stored[name] : stored[name].slice(0, rows)) ?? decoded[name];
    return { keys: columnOf('keys', codecs.keys.numbers), values: columnOf('values', codecs.values.numbers) };
  }
}
