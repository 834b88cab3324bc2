import type { Bytes } from '../api/data-types.ts';
import type { Bounds } from '../api/options.ts';
import { resolveBounds } from '../codecs/bounds.ts';
import { Codecs } from '../codecs/codecs.ts';
import { keyCodecOf } from '../codecs/key-codecs.ts';
import type { ByteKey } from '../keys/byte-key.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { Cursor } from './cursor.ts';
import { pairOf } from './scans.ts';

export interface ByteScanOptions {
  readonly bounds: Bounds<'bytes'>;
  readonly reverse: boolean;
  /** What each part is given as. `'string'` decodes UTF-8 straight from the page. Without `values`, values are not read. */
  readonly keys: 'bytes' | 'string';
  readonly values: 'bytes' | 'string' | undefined;
}

/** Like `range`, for an index whose keys and values are bytes, and that has no duplicates. */
export class ByteScan {
  readonly #cursor: Cursor;
  readonly #codecs: Codecs<'bytes' | 'string', 'bytes' | 'string'>;
  readonly #needsValues: boolean;

  constructor(host: IndexHost, { bounds, reverse, keys, values }: ByteScanOptions) {
    host.store.assertUsable();
    const { pageSize } = host.format;
    const { layout } = host.tree.chain;
    const range = resolveBounds(bounds, keyCodecOf('bytes', pageSize), layout.keys);
    this.#cursor = new Cursor(host, undefined, range, reverse, Infinity);
    this.#codecs = new Codecs({ keys, values: values ?? 'bytes', pageSize }, layout);
    this.#needsValues = values !== undefined;
  }

  /** The last key that was given, as it is stored. Text does not tell that, if the key is no UTF-8. */
  get lastKey(): ByteKey {
    return this.#cursor.key as ByteKey;
  }

  get lastValueBytes(): number {
    return this.#codecs.lastValueBytes;
  }

  next(): [key: Bytes | string, value: Bytes | string | undefined] | undefined {
    const cursor = this.#cursor;
    const codecs = this.#codecs;
    if (cursor.available() === 0) return undefined;
    const slot = cursor.take(1);
    try {
      const key = codecs.keys.decode(cursor.key);
      const value = this.#needsValues ? codecs.valueAt(cursor.leaf, slot) : undefined;
      return pairOf(key, value);
    } catch (error) {
      cursor.fail(error);
      throw error;
    }
  }

  /** Gives up a read-only handle's lease. */
  stop(): void {
    this.#cursor.finish();
  }
}
