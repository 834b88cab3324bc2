import type { KeyOutput, AnyKeyType, Pair, ValueOutput, AnyValueType } from '../api/data-types.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { Cursor } from './cursor.ts';

/**
 * Makes a pair without an array literal. If V8 sees the first arrays of a literal outlive a collection, as when a caller
 * keeps one scan's pairs, it puts all later ones into the old generation. Every scan is then several times slower.
 */
export function pairOf<First, Second>(...pair: [First, Second]): [First, Second] {
  return pair;
}

/** The iterators are classes, because each step of a generator takes several times as long. */
export abstract class Scan<K extends AnyKeyType, V extends AnyValueType, T> implements IterableIterator<T> {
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
}

// As the built-in iterators do, scans inherit `map`, `take` and the like where the runtime has them.
Object.setPrototypeOf(Scan.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object);

export class PairScan<K extends AnyKeyType, V extends AnyValueType> extends Scan<K, V, Pair<K, V>> {
  next(): IteratorResult<Pair<K, V>, undefined> {
    // With one result object for both cases, the compiler need not allocate it in a `for...of`.
    const done = this.cursor.available() === 0;
    try {
      return { done, value: done ? undefined : this.#takePair() } as IteratorResult<Pair<K, V>, undefined>;
    } catch (error) {
      this.cursor.takeBack(error);
      return this.next();
    }
  }

  #takePair(): Pair<K, V> {
    const { cursor } = this;
    const slot = cursor.take(1);
    return pairOf(this.codecs.keys.decode(cursor.key), this.codecs.valueAt(cursor.leaf, slot));
  }
}

export class KeyScan<K extends AnyKeyType, V extends AnyValueType> extends Scan<K, V, KeyOutput<K>> {
  next(): IteratorResult<KeyOutput<K>, undefined> {
    const { cursor } = this;
    if (cursor.available() === 0) return { done: true, value: undefined };
    cursor.take(1);
    return { done: false, value: this.codecs.keys.decode(cursor.key) };
  }
}

export class ValueScan<K extends AnyKeyType, V extends AnyValueType> extends Scan<K, V, ValueOutput<V>> {
  next(): IteratorResult<ValueOutput<V>, undefined> {
    const { cursor } = this;
    if (cursor.available() === 0) return { done: true, value: undefined };
    try {
      return { done: false, value: this.codecs.valueAt(cursor.leaf, cursor.take(1)) };
    } catch (error) {
      cursor.takeBack(error);
      return this.next();
    }
  }
}
