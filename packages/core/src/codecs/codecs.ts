import { corruptPage, type Page } from '@aulid/pager';
import type { AnyKeyType, ValueOutput, AnyValueType } from '../api/data-types.ts';
import type { Format } from '../api/options.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { Value } from '../leaf/value.ts';
import { keyCodecOf, type KeyCodec } from './key-codecs.ts';
import { UNREADABLE, valueCodecOf, type ValueCodec } from './value-codecs.ts';

/** The conversions between the types of one index and what its leaves hold. */
export class Codecs<K extends AnyKeyType = AnyKeyType, V extends AnyValueType = AnyValueType> {
  keys: KeyCodec<K>;
  readonly values: ValueCodec<V>;
  #layout: LeafLayout;
  readonly #stored = new Value();

  constructor(format: Pick<Format<K, V>, 'keys' | 'values' | 'names' | 'pageSize'>, layout: LeafLayout) {
    this.keys = keyCodecOf(format.keys, format.pageSize);
    this.values = valueCodecOf(format.values, format.names);
    this.#layout = layout;
  }

  /** The stored length of the bytes that `valueAt` last read. */
  get lastValueBytes(): number {
    return this.#stored.length;
  }

  /** Goes on with the same types in another file. */
  moveTo(format: { keys: K; pageSize: number }, layout: LeafLayout): void {
    this.keys = keyCodecOf(format.keys, format.pageSize);
    this.#layout = layout;
  }

  /** The result shares no memory with the pool. Reading a value that lies partly outside its leaf releases all pages. */
  valueAt(leaf: Page, slot: number): ValueOutput<V> {
    const { number } = leaf;
    this.#layout.readValue(leaf, slot, this.#stored);
    const value = this.values.decode(this.#stored);
    if (value !== UNREADABLE) return value;
    const format = this.values === valueCodecOf('json') ? 'valid JSON' : 'a structured value';
    throw corruptPage(number, `has a value in slot ${slot} that is not ${format}`);
  }
}
